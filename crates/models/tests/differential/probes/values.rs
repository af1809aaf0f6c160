probes! {
    legacy_constants() = (std::u8::MAX, std::i32::MIN, core::usize::MAX);
    bytes(a: u8, b: i16, c: u32, d: i64) = (
        (a.to_le_bytes(), b.to_le_bytes(), c.to_le_bytes(), d.to_le_bytes()),
        (a.to_be_bytes(), b.to_be_bytes(), c.to_be_bytes(), d.to_be_bytes()),
    );
    from_bytes(a: [u8; 1], b: [u8; 2], c: [u8; 4], d: [u8; 8]) = (
        (i8::from_le_bytes(a), u16::from_le_bytes(b), i32::from_le_bytes(c), u64::from_le_bytes(d)),
        (u8::from_be_bytes(a), i16::from_be_bytes(b), u32::from_be_bytes(c), i64::from_be_bytes(d)),
    );
    widen(a: u8, b: i16, c: char) =
        (u64::from(a), i32::from(b), char::from(a), u32::from(c), Into::<i16>::into(a), u8::from(a));
    infallible(a: u8) = match u16::try_from(a) { Ok(b) => b, Err(never) => match never {} };
    identity(a: Option<u8>, b: u8) = (convert::identity(a), Option::<u8>::from(a), Option::<u8>::from(b), hint::black_box(b));
    defaults() = (<(bool, char, u8, ())>::default(), <&str>::default().len(), <&[u8]>::default().len(), None::<u8> == Option::default());
    booleans(a: bool, b: bool) = (a.then(|| 1u8), a.then_some(b), a.cmp(&b), a.max(b), &a & b, !&a);
    memory(mut a: u8, mut b: u8, mut c: Vec<u8>) = {
        mem::swap(&mut a, &mut b);
        drop(c.clone());
        (mem::replace(&mut a, 3), mem::take(&mut c), a, b, c)
    };
    clones(mut a: (u8, Option<bool>), b: (u8, Option<bool>)) = { a.clone_from(&b); (a.clone(), (&b).to_owned()) };
    phantom(a: u8) = { let b = (a, PhantomData::<u8>); (b.clone() == b, b.cmp(&Default::default())) };

    orderings(a: Ordering, b: Ordering) = (
        (a.is_eq(), a.is_ne(), a.is_lt(), a.is_le(), a.is_gt(), a.is_ge()),
        (a.reverse(), a.then(b), a.then_with(|| b), a == b, a < b, a as i8),
    );
    reversed(a: u8, b: u8) = (Reverse(a).cmp(&Reverse(b)), Reverse(a) < Reverse(b), Reverse(a) >= Reverse(b));
    pairs(a: (u8, bool), b: (u8, bool)) = ((a == b, a != b, a < b, a <= b, a > b, a >= b), a.cmp(&b), a.max(b), a.min(b));
    triples(a: (bool, bool, bool), b: (bool, bool, bool)) = (a == b, a <= b, a > b, a.partial_cmp(&b));
    clamp_pairs(a: (bool, bool), b: (bool, bool), c: (bool, bool)) = a.clamp(b, c);
    references(mut a: u8, mut b: u8) =
        (&a == &b, &a < &b, (&a).cmp(&b), &mut a != &mut b, &mut a >= &mut b, &a == &mut b);
    contains(a: u8, b: u8, c: u8) =
        ((a..b).contains(&c), (a..=b).contains(&c), (a..).contains(&c), (..b).contains(&c), (..=b).contains(&c));
    range_parts(a: u8, b: u8) = ((a..b).is_empty(), *(a..=b).start(), *(a..=b).end(), (a..=b).into_inner(), (a..b).len());

    option_order(a: Option<u8>, b: Option<u8>) = (a == b, a != b, a < b, a.cmp(&b), a.max(b));
    option_tests(a: Option<u8>) = (a.is_some(), a.is_none(), a.is_some_and(|x| x > 1), a.is_none_or(|x| x > 1));
    option_unwrap(a: Option<u8>) = a.unwrap();
    option_expect(a: Option<u8>) = a.expect("some");
    option_defaults(a: Option<u8>, b: u8) = (a.unwrap_or(b), a.unwrap_or_default(), a.unwrap_or_else(|| b - 1));
    option_maps(a: Option<u8>, b: u8) = (a.map(|x| x / 2), a.map_or(b, |x| x ^ 1), a.map_or_else(|| b, |x| x ^ 1), a.map(Some));
    option_inspect(a: Option<u8>) = { let mut seen = 9; (a.inspect(|x| seen = *x), seen) };
    option_logic(a: Option<u8>, b: Option<u8>) = (a.and(b), a.or(b), a.xor(b), a.or_else(|| b), a.zip(b), a.zip(b).unzip());
    option_chains(a: Option<u8>) = (a.and_then(|x| x.checked_sub(1)), a.filter(|x| *x > 1), a.ok_or(1u8), a.ok_or_else(|| 2u8));
    option_nested(a: Option<Option<u8>>, b: Option<Result<u8, bool>>) = (a.flatten(), b.transpose());
    option_borrows(mut a: Option<u8>) = {
        if let Some(x) = a.as_mut() { *x /= 2 }
        (a.as_ref().copied(), a.as_ref().cloned(), a.as_mut().copied(), a.as_mut().cloned())
    };
    option_derefs(mut a: Option<Vec<u8>>) = { a.as_deref_mut().map(|x| x.reverse()); a.as_deref().map(|x| x.to_vec()) };
    option_moves(mut a: Option<u8>, b: u8) = (a.take_if(|x| *x > 1), a.replace(b), a.take(), a);
    option_inserts(mut a: Option<u8>, mut b: Option<u8>, mut c: Option<u8>) = {
        *a.insert(4) += 1;
        *b.get_or_insert(6) /= 2;
        *c.get_or_insert_with(|| 8) /= 2;
        (a, b, c)
    };
    option_iterators(mut a: Option<u8>) = {
        for x in a.iter_mut() { *x /= 2 }
        (a.iter().next().copied(), a.into_iter().count(), (&a).into_iter().size_hint())
    };

    result_order(a: Result<u8, u8>, b: Result<u8, u8>) = (a == b, a < b, a.cmp(&b), a.clone());
    result_tests(a: Result<u8, u8>) = (a.is_ok(), a.is_err(), a.is_ok_and(|x| x > 1), a.is_err_and(|x| x > 1), a.ok(), a.err());
    result_unwrap(a: Result<u8, u8>) = a.unwrap();
    result_expect(a: Result<u8, u8>) = a.expect("ok");
    result_unwrap_err(a: Result<u8, u8>) = a.unwrap_err();
    result_expect_err(a: Result<u8, u8>) = a.expect_err("error");
    result_defaults(a: Result<u8, u8>) = (a.unwrap_or(7), a.unwrap_or_default(), a.unwrap_or_else(|x| !x));
    result_maps(a: Result<u8, u8>) = (a.map(|x| !x), a.map_err(|x| !x), a.map_or(7, |x| !x), a.map_or_else(|x| x / 2, |x| !x));
    result_logic(a: Result<u8, u8>, b: Result<u8, u8>) = (a.and(b), a.or(b), a.and_then(|_| b), a.or_else(|_| b));
    result_borrows(mut a: Result<u8, u8>) = {
        if let Err(x) = a.as_mut() { *x /= 2 }
        (a.as_ref().copied().ok(), a.as_ref().cloned().is_ok(), a)
    };
    result_transpose(a: Result<Option<u8>, bool>) = a.transpose();
    control_flow(a: bool) = { let flow = if a { ControlFlow::Break(1) } else { ControlFlow::Continue(()) }; (flow.is_break(), flow.is_continue()) };

    boxes(a: u8, b: u8) = {
        let (mut a, b) = (Box::new(a), Box::<u8>::from(b));
        *a.as_mut() /= 2;
        (a == b, a < b, a.cmp(&b), *a.clone(), *b.as_ref(), *Box::<u8>::default())
    };
    boxed_slices(a: Vec<u8>) = { let boxed: Box<[u8]> = a.into(); boxed.clone().to_vec() };
    nonzero(a: i8, b: usize) = (NonZero::new(a).map(NonZero::get), NonZero::new(b) < NonZero::new(2));
    duration(a: u64, b: u32) = {
        let time = Duration::new(a, b);
        let fractions = (time.subsec_millis(), time.subsec_micros(), time.subsec_nanos());
        (time.as_secs(), time.as_millis(), time.as_micros(), time.as_nanos(), fractions, time.is_zero())
    };
    duration_limits(a: u64, b: u64, n: u32) = {
        let (a, b) = (Duration::from_secs(a), Duration::from_millis(b));
        let checked = [a.checked_add(b), a.checked_sub(b), a.checked_mul(n)].map(|x| x.map(|x| x.as_nanos()));
        let saturated = [a.saturating_add(b), a.saturating_sub(b), a.saturating_mul(n)].map(|x| x.as_nanos());
        (checked, saturated, a < b, Duration::MAX.as_nanos(), Duration::ZERO.as_nanos())
    };
    duration_operators(a: u64, b: u64, n: u32) = {
        let mut time = Duration::from_secs(a) * n;
        time += Duration::from_micros(b);
        time -= Duration::from_nanos(a);
        (time / n).as_nanos()
    };
    counted(a: u8) = { let shared = Rc::new(a); (*shared.clone(), *shared.as_ref()) };
}
