probes! {
    slice(a: Vec<u8>, n: usize) = walk(a.iter().copied(), n);
    owned(a: Vec<u8>, n: usize) = walk(a.into_iter(), n);
    cloned(a: Vec<u8>, n: usize) = walk(a.iter().cloned(), n);
    range(a: i8, b: i8, n: usize) = walk(a / 16..b / 16, n);
    inclusive_range(a: u8, b: u8, n: usize) = walk(a.max(250)..=b, n);
    rev(a: Vec<u8>, n: usize) = walk(a.into_iter().rev(), n);
    enumerate(a: Vec<u8>, n: usize) = walk(a.into_iter().enumerate(), n);
    zip(a: Vec<u8>, b: Vec<bool>, n: usize) = walk(iter::zip(a, b), n);
    take(a: Vec<u8>, k: usize, n: usize) = walk(a.into_iter().take(k), n);
    skip(a: Vec<u8>, k: usize, n: usize) = walk(a.into_iter().skip(k), n);
    step_by(a: Vec<u8>, k: usize, n: usize) = walk(a.into_iter().step_by(k % 5), n % 16);
    chain(a: Vec<u8>, b: Vec<u8>, n: usize) = walk(a.into_iter().chain(b), n);
    map(a: Vec<u8>, n: usize) = walk(a.iter().map(|x| x / 2), n);
    filter(a: Vec<u8>, n: usize) = walk(a.into_iter().filter(|x| x % 2 == 0), n);
    once(a: u8, n: usize) = walk(iter::once(a), n);
    stacked(k: u8, n: usize) = walk((0..k as usize % 12).zip(3..20).skip(1).step_by(2).enumerate().rev().take(3), n % 16);

    filter_map(a: Vec<u8>, n: usize) = forward(a.iter().filter_map(|x| x.checked_sub(2)), n);
    take_while(a: Vec<u8>, n: usize) = forward(a.into_iter().take_while(|x| *x != 1), n);
    skip_while(a: Vec<u8>, n: usize) = forward(a.into_iter().skip_while(|x| *x != 1), n);
    map_while(a: Vec<u8>, n: usize) = forward(a.iter().map_while(|x| x.checked_sub(1)), n);
    scan(a: Vec<u8>, n: usize) = forward(a.iter().scan(0u8, |sum, x| { *sum ^= x; Some(*sum) }), n);
    peekable(a: Vec<u8>, n: usize) = { let mut items = a.into_iter().peekable(); (items.peek().copied(), forward(items, n)) };
    repeat(a: u8, k: u8, n: usize) = forward(iter::repeat(a).take(k as usize % 5), n);
    successors(a: u8, n: usize) = forward(iter::successors(Some(a % 5), |x| x.checked_sub(1)), n);
    windows(a: Vec<u8>, k: usize, n: usize) = forward(a.windows(k).map(<[u8]>::to_vec), n);
    chunks(a: Vec<u8>, k: usize, n: usize) = forward(a.chunks(k).map(<[u8]>::to_vec), n);
    chunks_exact(a: Vec<u8>, k: usize, n: usize) =
        (forward(a.chunks_exact(k).map(<[u8]>::to_vec), n), a.chunks_exact(k).remainder().to_vec());
    sources(mut a: Vec<u8>) = (iter::empty::<u8>().next(), iter::from_fn(|| a.pop()).collect::<Vec<_>>());

    iter_mut(mut a: Vec<u8>) = { for (i, x) in a.iter_mut().rev().skip(1).enumerate() { *x = i as u8 } a };
    iter_mut_ends(mut a: Vec<u8>) = {
        let mut items = a.iter_mut();
        if let (Some(x), Some(y)) = (items.next(), items.next_back()) { mem::swap(x, y) }
        items.for_each(|x| *x = 9);
        a
    };
    chunks_mut(mut a: Vec<u8>, k: usize) = { for chunk in a.chunks_mut(k) { chunk.reverse() } a };
    chunks_exact_mut(mut a: Vec<u8>, k: usize) = { for chunk in a.chunks_exact_mut(k) { chunk[0] = 9 } a };
    skipped_items_panic(a: Vec<u8>, n: usize) = a.iter().map(|x| x - 1).skip(n % a.len().max(1)).count();
    zipped_items_panic(a: Vec<u8>, n: u8) = { for _ in (0..n % 4).zip(a.iter().map(|x| x - 1)) {} };
    stateful_map(a: Vec<u8>) = { let mut n = 0u8; a.iter().map(move |x| { n += 1; x ^ n }).collect::<Vec<_>>() };
    inspect(a: Vec<u8>) = { let mut seen = 0; a.iter().inspect(|_| seen += 1u8).nth(1); seen };
    by_ref(a: Vec<u8>, n: usize) = { let mut items = a.iter(); (items.by_ref().take(n).count(), items.as_slice().to_vec()) };
    folds(a: Vec<u8>) = (
        a.iter().fold(1u8, |x, y| x.wrapping_mul(3) ^ y),
        a.iter().rfold(1u8, |x, y| x.wrapping_mul(3) ^ y),
        a.iter().copied().reduce(|x, y| x / 2 ^ y),
        a.iter().filter(|x| **x > 1).count(),
        a.iter().filter(|x| **x > 1).last().copied(),
    );
    extremes(a: Vec<u8>) = (
        (a.iter().max().copied(), a.iter().min().copied()),
        (a.iter().max_by_key(|x| *x % 2).copied(), a.iter().min_by_key(|x| *x % 2).copied()),
        (a.iter().max_by(|x, y| y.cmp(x)).copied(), a.iter().min_by(|x, y| y.cmp(x)).copied()),
    );
    all(a: Vec<u8>) = { let mut items = a.iter(); (items.all(|x| *x > 1), items.len()) };
    any(a: Vec<u8>) = { let mut items = a.iter().rev(); (items.any(|x| *x > 1), items.len()) };
    position(a: Vec<u8>) = { let mut items = a.iter(); (items.position(|x| *x > 1), items.len()) };
    find(a: Vec<u8>) = { let mut items = a.into_iter().enumerate(); (items.find(|x| x.1 > 1), items.next()) };
    search_panics(a: Vec<u8>) = a.iter().any(|x| x - 1 == 1);
    stateful_search(a: Vec<u8>) = { let mut n = 0u8; (a.iter().all(|x| { n += 1; *x != n }), a.iter().position(|x| { n += 1; *x < n }), n) };
    searches(a: Vec<u8>) =
        (a.iter().find_map(|x| x.checked_sub(2)), a.iter().rfind(|x| **x > 1).copied(), a.iter().rposition(|x| *x > 1));
    zip_leftovers(a: Vec<u8>, b: Vec<u8>) = { let mut pairs = a.iter().zip(&b); (pairs.any(|(x, y)| x == y), pairs.size_hint()) };
    collect(a: Vec<u8>) = (a.iter().skip(1).copied().collect::<Vec<_>>(), a.iter().map(|x| x - 1).collect::<Vec<_>>());
    flatten(a: Vec<Vec<u8>>) = (a.iter().flatten().copied().collect::<Vec<_>>(), a.concat());
    flat_map(a: Vec<u8>, n: usize) = a.iter().flat_map(|x| 0..x % 3).nth(n);
    sides(a: Vec<(u8, bool)>) = (a.iter().copied().unzip::<_, _, Vec<_>, Vec<_>>(), a.into_iter().partition::<Vec<_>, _>(|x| x.1));
    fallible(a: Vec<u8>) = (
        a.iter().map(|x| x.checked_sub(1)).collect::<Option<Vec<_>>>(),
        a.iter().map(|x| x.checked_add(1).ok_or(*x)).collect::<Result<Vec<_>, _>>(),
        a.iter().try_fold(0u8, |sum, x| sum.checked_add(*x)),
        a.iter().try_for_each(|x| if *x == 1 { Err(true) } else { Ok(()) }),
    );
    letters(a: u8, n: usize) = (forward('a'..=(a % 110) as char, n % 8), forward('\u{d7fe}'..='\u{e001}', n % 8));
    sifted(a: Vec<u8>) = (
        a.iter().filter(|x| **x > 1).copied().collect::<Vec<_>>(),
        a.iter().rev().filter_map(|x| x.checked_sub(1)).filter(|x| *x != 1).map(|x| x - 1).last(),
    );
    equal(a: Vec<bool>, b: Vec<bool>) = a.iter().eq(b.iter());
    repeat_with(mut a: u8, n: usize) = forward(iter::repeat_with(|| { a += 1; a }).take(3), n % 8);
}
