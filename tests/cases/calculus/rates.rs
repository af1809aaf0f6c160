//! Loops whose guessed invariants speak of rates, moduli or every element.

//@ holds
pub fn histogram(s: &[u8]) -> [usize; 256] {
    let mut h = [0usize; 256];
    for &b in s {
        h[b as usize] += 1;
    }
    h
}

//@ holds
pub fn sieve(n: u16) -> Vec<bool> {
    let n = n as usize;
    let mut s = vec![true; n + 1];
    let mut i = 2;
    while i * i <= n {
        if s[i] {
            let mut j = i * i;
            while j <= n {
                s[j] = false;
                j += i;
            }
        }
        i += 1;
    }
    s
}

//@ holds
pub fn clear_rows(g: &mut Vec<Vec<u8>>) {
    for i in 0..g.len() {
        for j in 0..g[i].len() {
            g[i][j] = 0;
        }
    }
}

//@ holds
pub fn adler32(d: &[u8]) -> u32 {
    let (mut a, mut b) = (1u32, 0u32);
    for &x in d {
        a = (a + x as u32) % 65521;
        b = (b + a) % 65521;
    }
    (b << 16) | a
}

//@ holds
pub fn common_subsequence(a: &[u8], b: &[u8]) -> u32 {
    let mut prev = vec![0u32; b.len() + 1];
    for i in 0..a.len() {
        let mut cur = vec![0u32; b.len() + 1];
        for j in 0..b.len() {
            cur[j + 1] =
                if a[i] == b[j] { prev[j].saturating_add(1) } else { cur[j].max(prev[j + 1]) };
        }
        prev = cur;
    }
    prev[b.len()]
}

//@ holds
pub fn sift_down(v: &mut [i32], mut i: usize) {
    if i >= v.len() {
        return;
    }
    loop {
        let l = 2 * i + 1;
        if l >= v.len() {
            break;
        }
        let mut c = l;
        if l + 1 < v.len() && v[l + 1] > v[l] {
            c = l + 1
        }
        if v[i] >= v[c] {
            break;
        }
        v.swap(i, c);
        i = c;
    }
}

//@ holds
pub fn decimal_digits(mut n: u32) -> [u8; 10] {
    let mut b = [b'0'; 10];
    let mut i = 10;
    while n > 0 {
        i -= 1;
        b[i] = b'0' + (n % 10) as u8;
        n /= 10;
    }
    b
}

//@ holds
pub fn sliding_window(v: &[u8], k: usize) -> usize {
    let mut l = 0;
    let mut best = 0;
    for r in 0..v.len() {
        while r - l > k {
            l += 1
        }
        if v[l] == v[r] {
            best = best.max(r - l + 1)
        }
    }
    best
}

//@ holds
pub fn sum_by_iterator(v: &[u8]) -> u32 {
    if v.len() > 1000 {
        return 0;
    }
    v.iter().map(|&x| x as u32).sum()
}

//@ holds
pub fn sum_of_a_range(n: u16) -> u64 {
    let mut s = 0u64;
    for i in 0..=n {
        s += i as u64;
    }
    s
}

//@ holds
pub fn sum_of_signed_bytes(v: &[i8]) -> i32 {
    if v.len() > 1000 {
        return 0;
    }
    let mut s = 0i32;
    for x in v {
        s += *x as i32;
    }
    s
}

//@ fails
pub fn histogram_of_bytes(s: &[u8]) -> [u8; 2] {
    let mut h = [0u8; 2];
    for &b in s {
        h[b as usize % 2] += 1;
    }
    h
}

//@ fails
pub fn shorten_rows(g: &mut Vec<Vec<u8>>) {
    for i in 0..g.len() {
        for j in 0..g[i].len() {
            g[i][j] = 0;
            g[i].pop();
        }
    }
}

//@ fails
pub fn checksum_with_a_large_modulus(d: &[u8]) -> u16 {
    let mut a = 1u16;
    for &x in d {
        a = (a + x as u16 * 200) % 65521;
    }
    a
}

//@ fails
pub fn sum_of_too_many_signed_bytes(v: &[i8]) -> i16 {
    if v.len() > 257 {
        return 0;
    }
    let mut s = 0i16;
    for x in v {
        s += (*x).min(0) as i16;
    }
    s
}

//@ holds
pub fn counts_down_before_it_tests(mut n: u64) {
    if n == 0 {
        return;
    }
    loop {
        n -= 1;
        if n == 0 {
            break;
        }
    }
}

//@ fails
pub fn counts_down_from_zero(mut n: u64) {
    loop {
        n -= 1;
        if n == 0 {
            break;
        }
    }
}
