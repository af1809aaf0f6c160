use rustydl_contracts::*;

#[logic]
fn is_child(c: usize, p: usize) -> bool {
    c == 2 * p + 1 || c == 2 * p + 2
}

// Restores a min-heap in which only the root may be greater than its children.
//@ holds
#[requires(0 < heap.len() && heap.len() <= 1_000_000)]
#[requires(forall(|c: usize| 2 < c && c < heap.len() ==> heap[(c - 1) / 2] <= heap[c]))]
#[ensures(forall(|c: usize| 0 < c && c < heap.len() ==> heap[(c - 1) / 2] <= heap[c]))]
pub fn sift_down(heap: &mut [i32]) {
    let mut i: usize = 0;
    #[invariant(i < heap.len())]
    #[invariant(forall(|c: usize|
        0 < c && c < heap.len() && !is_child(c, i) ==> heap[(c - 1) / 2] <= heap[c]))]
    #[invariant(forall(|c: usize|
        0 < i && c < heap.len() && is_child(c, i) ==> heap[(i - 1) / 2] <= heap[c]))]
    #[variant(heap.len() - i)]
    while 2 * i + 1 < heap.len() {
        let mut least = 2 * i + 1;
        if least + 1 < heap.len() && heap[least + 1] < heap[least] {
            least += 1;
        }
        if heap[i] <= heap[least] {
            break;
        }
        heap.swap(i, least);
        i = least;
    }
}

// Fails for heap = [1, 1, 0]: it follows the greater child.
//@ fails
#[requires(0 < heap.len() && heap.len() <= 1_000_000)]
#[requires(forall(|c: usize| 2 < c && c < heap.len() ==> heap[(c - 1) / 2] <= heap[c]))]
#[ensures(forall(|c: usize| 0 < c && c < heap.len() ==> heap[(c - 1) / 2] <= heap[c]))]
pub fn sift_down_wrong(heap: &mut [i32]) {
    let mut i: usize = 0;
    #[invariant(i < heap.len())]
    #[invariant(forall(|c: usize|
        0 < c && c < heap.len() && !is_child(c, i) ==> heap[(c - 1) / 2] <= heap[c]))]
    #[invariant(forall(|c: usize|
        0 < i && c < heap.len() && is_child(c, i) ==> heap[(i - 1) / 2] <= heap[c]))]
    #[variant(heap.len() - i)]
    while 2 * i + 1 < heap.len() {
        let mut least = 2 * i + 1;
        if least + 1 < heap.len() && heap[least + 1] > heap[least] {
            least += 1;
        }
        if heap[i] <= heap[least] {
            break;
        }
        heap.swap(i, least);
        i = least;
    }
}
