probes! {
    ends(a: Vec<u8>) = (a.len(), a.is_empty(), a[..].is_empty(), a.first().copied(), a.last().copied());
    get(a: Vec<u8>, i: usize, j: usize) = (
        a.get(i).copied(),
        a.get(i..j).map(<[u8]>::to_vec),
        a.get(i..=j).map(<[u8]>::to_vec),
        a.get(i..).map(<[u8]>::to_vec),
        a.get(..j).map(<[u8]>::to_vec),
        a.get(..=j).map(<[u8]>::to_vec),
    );
    index(a: Vec<u8>, i: usize) = (*Index::index(&a[..], i), *Index::index(&a, i));
    index_range(a: Vec<u8>, i: usize, j: usize) = a[i..j].to_vec();
    index_inclusive(a: Vec<u8>, i: usize, j: usize) = a.as_slice()[i..=j].to_vec();
    index_exhausted(a: Vec<u8>, i: usize) = { let mut range = i..=i; range.next(); a[range].to_vec() };
    index_array(mut a: [u8; 4], i: usize, j: usize) = { a[i..][0] = 9; (a[..j].to_vec(), a) };
    write_ends(mut a: Vec<u8>, i: usize) = {
        a.first_mut().map(|x| *x = 7);
        a.last_mut().map(|x| *x /= 2);
        a.get_mut(i).map(|x| *x ^= 1);
        a.get_mut(i..).map(|x| x.fill(5));
        a
    };
    split_at(a: Vec<u8>, i: usize) = { let (x, y) = a.split_at(i); (x.to_vec(), y.to_vec()) };
    split_at_checked(a: Vec<u8>, i: usize) = a.split_at_checked(i).map(|(x, y)| (x.to_vec(), y.to_vec()));
    split_at_mut(mut a: Vec<u8>, i: usize) = { let (x, y) = a.split_at_mut(i); x.fill(1); y.reverse(); a };
    split_ends(a: Vec<u8>) =
        (a.split_first().map(|(x, y)| (*x, y.to_vec())), a.split_last().map(|(x, y)| (*x, y.to_vec())));
    split_ends_mut(mut a: Vec<u8>) = {
        a.split_first_mut().map(|(x, y)| y.fill(*x));
        a.split_last_mut().map(|(x, y)| *x = y.len() as u8);
        a
    };
    swap(mut a: Vec<u8>, i: usize, j: usize) = { a.swap(i, j); a };
    rotate_left(mut a: Vec<u8>, i: usize) = { a.rotate_left(i); a };
    rotate_right(mut a: Vec<u8>, i: usize) = { a.rotate_right(i); a };
    copy_from_slice(mut a: Vec<u8>, b: Vec<u8>) = { a.copy_from_slice(&b); a };
    clone_from_slice(mut a: Vec<u8>, b: Vec<u8>) = { a.clone_from_slice(&b); a };
    swap_with_slice(mut a: Vec<u8>, mut b: Vec<u8>) = { a.swap_with_slice(&mut b); (a, b) };
    copy_within(mut a: Vec<u8>, i: usize, j: usize, k: usize) = { a.copy_within(i..j, k); a };
    sort(mut a: Vec<i8>, mut b: Vec<u8>) = { let sorted = a.is_sorted(); a.sort(); b.sort_unstable(); (sorted, a, b) };
    binary_search(a: Vec<u8>, b: u8) = a.binary_search(&b);
    search(a: Vec<bool>, b: Vec<bool>, c: bool) = (a.contains(&c), a.starts_with(&b), a.ends_with(&b));
    compare(a: Vec<bool>, b: Vec<bool>) = (a == b, a[..] != b[..], a == &b[..], a < b, a.cmp(&b));
    compare_arrays(a: [bool; 2], b: [bool; 2], c: Vec<bool>) = (a == b, a <= b, a.cmp(&b), c == a, c == &a, &c[..] == a);
    unusual_elements(a: Vec<u8>, b: Vec<u8>) = {
        let odd = |items: Vec<u8>| items.into_iter().map(Odd).collect::<Vec<_>>();
        let (a, b) = (odd(a), odd(b));
        let copies = (a.clone(), vec![Odd(1); b.len()], [Odd(2), Odd(3)].clone());
        let numbers = |items: &[Odd]| items.iter().map(|item| item.0).collect::<Vec<_>>();
        (a == b, a.contains(&Odd(1)), numbers(&copies.0), numbers(&copies.1), numbers(&copies.2))
    };

    arrays(a: [u8; 3]) = (a.map(|x| x / 2), array::from_fn::<usize, 3, _>(|i| i * 2), a.clone(), <[u8; 2]>::default(), <[Option<u8>; 2]>::default());
    array_views(mut a: [u8; 3]) = { a.as_mut_slice()[0] = 1; a.as_mut()[1] = 2; (a.as_slice().to_vec(), a.as_ref().to_owned()) };
    array_from_slice(a: Vec<u8>) = (<[u8; 2]>::try_from(&a[..]).ok(), <&[u8; 2]>::try_from(&a[..]).ok().copied());
    array_iterators(mut a: [u8; 3]) = {
        for x in &mut a { *x /= 2 }
        let mut items = a.into_iter();
        (items.next_back(), items.next(), items.len(), (&a).into_iter().last().copied())
    };

    construct(a: u8, n: u8) = (vec![a; n as usize], vec![a, n], Vec::<u8>::with_capacity(3), Vec::from([a]), Vec::from(&[n][..]));
    push_pop(mut a: Vec<u8>, b: u8) = { let popped = a.pop(); a.reserve(2); a.push(b); a.shrink_to_fit(); (popped, a) };
    insert(mut a: Vec<u8>, i: usize) = { a.insert(i, 9); a };
    remove(mut a: Vec<u8>, i: usize) = (a.remove(i), a);
    swap_remove(mut a: Vec<u8>, i: usize) = (a.swap_remove(i), a);
    split_off(mut a: Vec<u8>, i: usize) = (a.split_off(i), a);
    truncate(mut a: Vec<u8>, mut b: Vec<u8>, i: usize) = { a.truncate(i); b.clear(); (a, b) };
    resize(mut a: Vec<u8>, n: u8) = { a.resize(n as usize, 9); a };
    extend(mut a: Vec<u8>, mut b: Vec<u8>) = {
        a.extend_from_slice(&b);
        a.extend(&b);
        a.extend(1..3);
        a.append(&mut b);
        (a, b)
    };
    drain(mut a: Vec<u8>, i: usize, j: usize) = (a.drain(i..j).collect::<Vec<_>>(), a.pop_if(|x| *x > 1), a);
    concat(a: [u8; 2], b: Vec<u8>) = ([a, a].concat(), [&a[..], &b].concat());
    retain(mut a: Vec<u8>, mut b: Vec<bool>) = { a.retain(|x| x % 2 == 0); b.dedup(); (a, b) };
    deque(a: Vec<u8>, i: usize) = {
        let mut queue = VecDeque::from(a);
        let popped = (queue.pop_front(), queue.pop_back(), queue.is_empty());
        queue.push_front(1);
        queue.push_back(2);
        queue[0] += 3;
        queue.swap(0, 1);
        (popped, queue.len(), queue.front().copied(), queue.back().copied(), queue.get(i).copied())
    };
    deque_items(a: Vec<u8>, n: usize) = { let queue = VecDeque::from(a); (walk(queue.iter().copied(), n), (&queue).into_iter().max().copied()) };
    resize_with(mut a: Vec<u8>, n: u8) = { let mut k = 0u8; a.resize_with(n as usize % 8, || { k += 1; k }); a };
    retain_mut(mut a: Vec<u8>) = { a.retain_mut(|x| { *x /= 2; *x != 1 }); a };
    fill_with(mut a: Vec<u8>, mut k: u8) = { a.fill_with(|| { k += 1; k }); a };
    sort_by_key(mut a: Vec<u8>, mut b: Vec<u8>) = { a.sort_by_key(|x| (x - 1) % 3); b.sort_unstable_by_key(|x| !x); (a, b) };
    strip_prefix(a: Vec<bool>, b: Vec<bool>) = a.strip_prefix(&b[..]).map(<[bool]>::to_vec);
}
