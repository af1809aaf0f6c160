use core::hint;

fn black_box<T>(value: T) -> T {
    let _ = hint::black_box::<T>;
    value
}

fn spin_loop() {
    let _ = hint::spin_loop;
}
