probes! {
    characters(a: char) = (a.len_utf8(), a.len_utf16(), a.is_whitespace(), a.is_control(), u8::try_from(a).ok(), a < char::MAX);
    from_code(a: u32) = (char::from_u32(a), char::try_from(a).ok(), char::from_u32(a % 0x12_0000), char::REPLACEMENT_CHARACTER);
    to_digit(a: char, radix: u8) = (a.to_digit(radix as u32 % 40), a.is_digit(radix as u32 % 40));
    from_digit(a: u8, radix: u8) = char::from_digit(a as u32 % 40, radix as u32 % 40);
    unicode_classes(a: u8) = {
        let a = (a % 128) as char;
        (a.is_alphabetic(), a.is_alphanumeric(), a.is_numeric(), a.is_lowercase(), a.is_uppercase())
    };
    byte_classes(a: u8) = (
        (a.is_ascii(), a.is_ascii_digit(), a.is_ascii_uppercase(), a.is_ascii_lowercase(), a.is_ascii_alphabetic()),
        (a.is_ascii_alphanumeric(), a.is_ascii_hexdigit(), a.is_ascii_punctuation(), a.is_ascii_graphic()),
        (a.is_ascii_whitespace(), a.is_ascii_control()),
    );
    byte_cases(mut a: u8, b: u8) = { a.make_ascii_uppercase(); (a, b.to_ascii_lowercase(), a.eq_ignore_ascii_case(&b)) };
    character_cases(mut a: char, b: char) = { a.make_ascii_lowercase(); (a, b.to_ascii_uppercase(), a.is_ascii_hexdigit()) };

    sizes(a: String) = (a.len(), a.is_empty(), a.as_str().len(), a.as_str().is_empty(), a.as_bytes().to_vec(), a.into_bytes());
    compare(a: String, b: String) = (a == b, a == *b, a == b.as_str(), a.as_str() != b.as_str(), a < b, a.as_str().cmp(&b));
    boundaries(a: String, i: usize, j: usize) = (a.is_char_boundary(i), a.get(i..j).map(str::to_owned));
    index(a: String, i: usize, j: usize) = a[i..j].to_string();
    split_at(a: String, i: usize) = { let (x, y) = a.split_at(i); (x.to_owned(), String::from(y)) };
    bytes(a: String, n: usize) = walk(a.bytes(), n);
    chars(a: String, n: usize) = walk(a.chars(), n);
    char_indices(a: String, n: usize) = walk(a.char_indices(), n);
    affixes(a: String, b: String, c: char) = (a.starts_with(b.as_str()), a.ends_with(b.as_str()), a.starts_with(c), a.ends_with(c));
    strip(a: String, b: String, c: char) = (
        a.strip_prefix(b.as_str()).map(str::to_owned),
        a.strip_suffix(b.as_str()).map(str::to_owned),
        a.strip_prefix(c).map(str::to_owned),
        a.strip_suffix(c).map(str::to_owned),
    );
    build(a: String, b: char, c: bool) = {
        let mut text = String::new();
        text.push(b);
        text.push_str(&a);
        text += &c.to_string();
        text + &b.to_string() + &a.to_string()
    };
    rest(a: String) = { let mut chars = a.chars(); chars.next(); (chars.as_str().to_owned(), a.is_ascii()) };
    pop(mut a: String) = (a.pop(), a);
    truncate(mut a: String, i: usize) = { a.truncate(i); a };
    collect(a: String) = a.chars().rev().collect::<String>();
    search(a: String, b: String, c: char) = (a.contains(b.as_str()), a.contains(c), a.find(b.as_str()), a.find(c));
    split_once(a: String, b: String, c: char) =
        [a.split_once(b.as_str()), a.split_once(c)].map(|halves| halves.map(|(x, y)| (x.to_owned(), y.to_owned())));
    trim(a: String, b: bool) = {
        let text = String::from(if b { " \u{2003}" } else { "" }) + &a + "\n\u{a0}" + &a + if b { "" } else { "\u{85}\t" };
        [text.trim(), text.trim_start(), text.trim_end(), a.trim()].map(str::to_owned)
    };
    utf8(a: String, i: usize, b: u8) = {
        let mut bytes = a.into_bytes();
        if let Some(byte) = bytes.get_mut(i) { *byte = b }
        (std::str::from_utf8(&bytes).map(str::len).map_err(|error| (error.valid_up_to(), error.error_len())), String::from_utf8(bytes).ok())
    };
    utf8_edges(a: u8, b: u8, c: u8) = std::str::from_utf8(&[a | 0xe0, b | 0x80, 0x80, c & 0x80]).err().map(|error| error.error_len());
    unknown_text_stops_no_run(a: String, b: u8) = { let _ = (format!("{b}"), a.parse::<u8>()); b };
}
