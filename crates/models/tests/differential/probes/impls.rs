/// Each method gives another answer, so a result shows which was called, and on what.
#[derive(Copy, Eq)]
pub struct Wild(pub u8);

impl Wild {
    fn draw(&self, other: &Wild, method: u8) -> u8 {
        (self.0 % 16 * 5 + other.0 % 16 * 3 + method) % 7
    }

    fn order(&self, other: &Wild, method: u8) -> Ordering {
        (self.draw(other, method) % 4).max(1).cmp(&1).then((self.draw(other, method) / 5).cmp(&0).reverse())
    }
}

impl Clone for Wild {
    fn clone(&self) -> Wild {
        Wild(self.0 + 1)
    }
}

impl PartialEq for Wild {
    fn eq(&self, other: &Wild) -> bool {
        self.draw(other, 0) < 5
    }
    fn ne(&self, other: &Wild) -> bool {
        self.draw(other, 1) < 2
    }
}

impl PartialOrd for Wild {
    fn partial_cmp(&self, other: &Wild) -> Option<Ordering> {
        (self.draw(other, 2) != 3).then_some(self.order(other, 2))
    }
    fn lt(&self, other: &Wild) -> bool {
        self.draw(other, 3) < 3
    }
    fn le(&self, other: &Wild) -> bool {
        self.draw(other, 4) < 4
    }
    fn gt(&self, other: &Wild) -> bool {
        self.draw(other, 5) < 3
    }
    fn ge(&self, other: &Wild) -> bool {
        self.draw(other, 6) < 4
    }
}

impl Ord for Wild {
    fn cmp(&self, other: &Wild) -> Ordering {
        self.order(other, 1)
    }
}

pub fn wild(items: &[u8]) -> Vec<Wild> {
    items.iter().map(|x| Wild(*x)).collect()
}

pub fn tame(items: &[Wild]) -> Vec<u8> {
    items.iter().map(|x| x.0).collect()
}

pub fn relations<T: Ord + ?Sized>(a: &T, b: &T) -> ([bool; 6], Option<Ordering>, Ordering) {
    ([*a == *b, *a != *b, *a < *b, *a <= *b, *a > *b, *a >= *b], a.partial_cmp(b), T::cmp(a, b))
}

probes! {
    options(a: Option<u8>, b: Option<u8>) = relations(&a.map(Wild), &b.map(Wild));
    results(a: Result<u8, u8>, b: Result<u8, u8>) = relations(&a.map(Wild).map_err(Wild), &b.map(Wild).map_err(Wild));
    references(a: u8, b: u8) = (relations(&&Wild(a), &&Wild(b)), relations(&&mut Wild(a), &&mut Wild(b)));
    boxes(a: u8, b: u8) = relations(&Box::new(Wild(a)), &Box::new(Wild(b)));
    reversed(a: u8, b: u8) = relations(&Reverse(Wild(a)), &Reverse(Wild(b)));
    wrapped(a: u8, b: u8) = relations(&Wrapping(Wild(a)), &Wrapping(Wild(b)));
    tuples(a: (u8, u8), b: (u8, u8)) = relations(&(Wild(a.0), Wild(a.1)), &(Wild(b.0), Wild(b.1)));
    nested_tuples(a: (u8, u8), b: (u8, u8)) = relations(&((Wild(a.0),), &Wild(a.1)), &((Wild(b.0),), &Wild(b.1)));
    arrays(a: [u8; 2], b: [u8; 2]) = relations(&a.map(Wild), &b.map(Wild));
    slices(a: Vec<u8>, b: Vec<u8>) = relations(&wild(&a)[..], &wild(&b)[..]);
    vectors(a: Vec<u8>, b: Vec<u8>) = relations(&wild(&a), &wild(&b));
    queues(a: [u8; 2], b: [u8; 2]) = { let (a, b) = (VecDeque::from(wild(&a)), VecDeque::from(wild(&b))); (a == b, a != b) };
    ranges(a: u8, b: u8, x: u8) = (
        ((Wild(a)..Wild(b)).contains(&Wild(x)), (Wild(a)..=Wild(b)).contains(&Wild(x))),
        ((Wild(a)..).contains(&Wild(x)), (..Wild(b)).contains(&Wild(x)), (..=Wild(b)).contains(&Wild(x))),
        ((Wild(a)..Wild(b)).is_empty(), (Wild(a)..=Wild(b)).is_empty()),
        ((Wild(a)..Wild(b)) == (Wild(x)..Wild(a)), (Wild(a)..=Wild(b)) != (Wild(x)..=Wild(a))),
    );
    extremes(a: u8, b: u8) = [Wild(a).min(Wild(b)).0, Wild(a).max(Wild(b)).0, cmp::min(Wild(a), Wild(b)).0, cmp::max(&Wild(a), &Wild(b)).0];
    clamp(x: u8, a: u8, b: u8) = Wild(x).clamp(Wild(a), Wild(b)).0;
    extreme_items(a: Vec<u8>) = (
        (wild(&a).iter().min().map(|x| x.0), wild(&a).into_iter().max().map(|x| x.0)),
        (a.iter().min_by_key(|x| Wild(**x)).copied(), a.iter().max_by_key(|x| Wild(**x)).copied()),
    );
    searches(a: Vec<u8>, x: u8, y: u8) = {
        let (a, part) = (wild(&a), [Wild(x), Wild(y)]);
        (a.contains(&Wild(x)), a.starts_with(&part), a.ends_with(&part), a.strip_prefix(&part[..]).is_some())
    };
    equal_items(a: [u8; 2], b: [u8; 2]) = wild(&a).into_iter().eq(wild(&b));
    dedup(a: Vec<u8>) = { let mut a = wild(&a); a.dedup(); tame(&a) };

    clones(a: u8) = ([Wild(a)].clone()[0].0, (Wild(a), 1u8).clone().0.0, Some(Wild(a)).clone().map(|x| x.0), Reverse(Wild(a)).clone().0.0);
    cloned_ranges(a: u8) = ((Wild(a)..Wild(a)).clone().end.0, (..Wild(a)).clone().end.0, Ok::<_, u8>(Wild(a)).clone().map(|x| x.0));
    cloned_vectors(a: Vec<u8>) = (tame(&wild(&a).clone()), tame(&wild(&a).to_vec()), tame(&[wild(&a)].concat()));
    cloned_iterators(a: [u8; 3]) = {
        let (mut owned, mut array) = (wild(&a).into_iter(), a.map(Wild).into_iter());
        (owned.next(), array.next());
        (tame(&owned.clone().collect::<Vec<_>>()), tame(&array.clone().collect::<Vec<_>>()))
    };
    filled(a: u8, n: u8) = { let mut items = vec![Wild(a); n as usize % 4]; items.resize(5, Wild(a)); tame(&items) };
    extended(a: Vec<u8>) = {
        let (mut items, more) = (Vec::<Wild>::new(), wild(&a));
        items.extend(&more);
        items.extend(more.iter().rev());
        items.extend(more.iter().copied());
        items.extend_from_slice(&more);
        tame(&items)
    };
    copied_array(a: [u8; 2]) = <[Wild; 2]>::try_from(&wild(&a)[..]).ok().map(|items| tame(&items));

    drain_exhausted(mut a: Vec<u8>, i: usize) = { let mut range = i..=i; range.next(); a.drain(range).len() };
    copy_exhausted(mut a: Vec<u8>, i: usize) = { let mut range = i..=i; range.next(); a.copy_within(range, 0); a };
    get_exhausted(a: String, i: usize) = {
        let mut range = i..=i;
        range.next();
        (a.as_bytes().get(range.clone()).is_some(), a.get(range).is_some())
    };
    text_exhausted(a: String, i: usize) = { let mut range = i..=i; range.next(); a[range].len() };
    backward_range(a: u8, b: u8) = { let mut range = a % 4..b % 4; (range.any(|x| x == 1), range.position(|x| x == 9), range) };
    open_range(a: u8, n: usize) = { let mut range = a..; (range.nth(n), range.start) };
    wide_enumeration(k: usize, n: usize) = (0..(1u128 << 64) + 5).enumerate().skip(k).nth(n);
}
