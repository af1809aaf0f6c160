// Loops without annotations. Model-labelled.
use rustydl_contracts::*;

//@ holds
pub fn largest(a: &[u32]) -> u32 {
    let (mut best, mut i) = (0, 0);
    while i < a.len() {
        if a[i] > best {
            best = a[i];
        }
        i += 1;
    }
    best
}

//@ fails
pub fn largest_one_too_far(a: &[u32]) -> u32 {
    let (mut best, mut i) = (0, 0);
    while i <= a.len() {
        best = best.max(a[i]);
        i += 1;
    }
    best
}

//@ holds
pub fn clear_backwards(a: &mut [u8]) {
    let mut i = a.len();
    while i > 0 {
        i -= 1;
        a[i] = 0;
    }
}

//@ holds
pub fn clear_until_equal<const N: usize>(a: &mut [u8; N]) {
    let mut i = 0;
    while i != N {
        a[i] = 0;
        i += 1;
    }
}

//@ holds
pub fn reverse(a: &mut [i32]) {
    if a.is_empty() {
        return;
    }
    let (mut low, mut high) = (0, a.len() - 1);
    while low < high {
        a.swap(low, high);
        low += 1;
        high -= 1;
    }
}

//@ holds
#[ensures(result <= a.len())]
pub fn count_zeros(a: &[u8]) -> usize {
    let mut count = 0;
    for i in 0..a.len() {
        if a[i] == 0 {
            count += 1;
        }
    }
    count
}

//@ fails
pub fn count_zeros_in_a_byte(a: &[u8; 300]) -> u8 {
    let mut count = 0;
    for i in 0..a.len() {
        if a[i] == 0 {
            count += 1;
        }
    }
    count
}

//@ holds
#[requires(a.len() <= 1000)]
pub fn sum_of_bytes(a: &[u8]) -> u32 {
    let mut sum = 0;
    for &x in a {
        sum += x as u32;
    }
    sum
}

//@ holds
#[requires(a.len() <= 1000)]
pub fn sum_of_converted_bytes(a: &[u8]) -> u32 {
    let (mut sum, mut i) = (0, 0);
    while i < a.len() {
        sum += u32::from(a[i]);
        i += 1;
    }
    sum
}

//@ holds
#[ensures(a.len() > 0 ==> result < a.len())]
pub fn index_of_least(a: &[i64]) -> usize {
    let mut best = 0;
    for i in 1..a.len() {
        if a[i] < a[best] {
            best = i;
        }
    }
    best
}

//@ holds
pub fn bubble_sort(a: &mut [u16]) {
    let n = a.len();
    for i in 0..n {
        for j in 0..n - i - 1 {
            if a[j] > a[j + 1] {
                a.swap(j, j + 1);
            }
        }
    }
}

//@ holds
pub fn insertion_sort(a: &mut Vec<u16>) {
    let mut i = 1;
    while i < a.len() {
        let mut j = i;
        while j > 0 && a[j - 1] > a[j] {
            a.swap(j - 1, j);
            j -= 1;
        }
        i += 1;
    }
}

//@ holds
pub fn search(a: &[i32], key: i32) -> Option<usize> {
    let (mut low, mut high) = (0, a.len());
    while low < high {
        let middle = low + (high - low) / 2;
        match a[middle].cmp(&key) {
            std::cmp::Ordering::Less => low = middle + 1,
            std::cmp::Ordering::Greater => high = middle,
            std::cmp::Ordering::Equal => return Some(middle),
        }
    }
    None
}

//@ holds
#[ensures(result <= a.len())]
pub fn compact(a: &mut [u8]) -> usize {
    let (mut write, mut read) = (0, 0);
    while read < a.len() {
        if a[read] != 0 {
            a[write] = a[read];
            write += 1;
        }
        read += 1;
    }
    write
}

//@ holds
#[ensures(result.len() == n)]
pub fn filled(n: usize) -> Vec<u8> {
    let mut all = Vec::new();
    for _ in 0..n {
        all.push(0);
    }
    all
}

//@ holds
#[ensures(result == 2 * n as u32)]
pub fn doubled(n: u16) -> u32 {
    let (mut left, mut sum) = (n, 0);
    while left > 0 {
        sum += 2;
        left -= 1;
    }
    sum
}

//@ holds
pub fn digits(mut n: u64) -> u32 {
    let mut count = 0;
    while n > 0 {
        n /= 10;
        count += 1;
    }
    count
}

//@ holds
pub fn set_bits(mut n: u8) -> u8 {
    let mut count = 0;
    while n != 0 {
        count += n & 1;
        n >>= 1;
    }
    count
}

//@ holds
#[ensures(result > 0 || a == 0 && b == 0)]
pub fn gcd(mut a: u8, mut b: u8) -> u8 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

//@ holds
#[requires(from <= a.len())]
#[ensures(forall(|k: usize| k < from ==> a[k] == old(a[k])))]
pub fn clear_from(a: &mut [u8], from: usize) {
    let mut i = from;
    while i < a.len() {
        a[i] = 0;
        i += 1;
    }
}

//@ holds
pub fn increment_all(a: &mut [u8]) {
    for x in a.iter_mut() {
        *x = x.wrapping_add(1);
    }
}

//@ holds
pub fn dot(a: &[u8], b: &[u8]) -> u64 {
    let mut sum = 0u64;
    for (i, (x, y)) in a.iter().zip(b).enumerate() {
        sum = sum.wrapping_add(*x as u64 * *y as u64 + (a[i] ^ b[i]) as u64);
    }
    sum
}

//@ holds
pub fn transpose(m: &mut [[u8; 100]; 100]) {
    for i in 0..100 {
        for j in 0..i {
            (m[i][j], m[j][i]) = (m[j][i], m[i][j]);
        }
    }
}

//@ holds
pub fn pairs(a: &[u8]) -> bool {
    let mut i = 0;
    while i + 1 < a.len() {
        if a[i] != a[i + 1] {
            return false;
        }
        i += 2;
    }
    true
}

pub struct Counter {
    seen: u32,
    limit: u32,
}

impl Counter {
    fn tick(&mut self) {
        self.seen += 1;
    }

    //@ holds
    #[ensures(self.limit == old(self.limit) && self.seen >= self.limit)]
    pub fn run_up(&mut self) {
        while self.seen < self.limit {
            self.tick();
        }
    }
}

//@ holds
pub fn drain(stack: &mut Vec<u8>) -> usize {
    let mut count = 0;
    while let Some(_) = stack.pop() {
        count += 1;
    }
    count
}

//@ holds
pub fn last_of(mut rest: &[u8]) -> u8 {
    let mut last = 0;
    while let [first, others @ ..] = rest {
        last = *first;
        rest = others;
    }
    last
}

pub enum List {
    Nil,
    Cons(u8, Box<List>),
}

//@ holds
pub fn zero_all(mut list: &mut List) {
    while let List::Cons(head, tail) = list {
        *head = 0;
        list = tail;
    }
}

//@ holds
pub fn long_but_bounded() {
    let mut x = 1u64;
    for _ in 0..500 {
        x = x * 3 % 1000;
    }
    assert!(x == 1);
}

//@ holds
#[requires(n <= 12)]
pub fn factorial(n: u32) -> u32 {
    let mut product = 1;
    for k in 1..=n {
        product *= k;
    }
    product
}

//@ fails
#[requires(n <= 13)]
pub fn factorial_too_far(n: u32) -> u32 {
    let mut product = 1;
    for k in 1..=n {
        product *= k;
    }
    product
}

fn fibonacci(n: u32) -> u32 {
    if n < 2 { n } else { fibonacci(n - 1) + fibonacci(n - 2) }
}

//@ holds
pub fn small_recursion_is_run(n: u8) {
    assert!(fibonacci(7) == 13 && fibonacci((n % 4) as u32) <= 2);
}

//@ holds
#[requires(a.len() == b.len())]
pub fn merge_into(a: &[u8], b: &[u8], out: &mut Vec<u8>) {
    let (mut i, mut j) = (0, 0);
    while i < a.len() || j < b.len() {
        if j == b.len() || i < a.len() && a[i] <= b[j] {
            out.push(a[i]);
            i += 1;
        } else {
            out.push(b[j]);
            j += 1;
        }
    }
}
