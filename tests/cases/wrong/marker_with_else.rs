// The `else` of what looks like an annotation is the branch that runs.
//@ fails
pub fn caller() {
    if false {
        loop {}
        "rustydl::ghost";
        {};
    } else {
        panic!()
    }
}
// run: caller()

//@ holds
pub fn harmless() {
    if false {
        loop {}
        "rustydl::ghost";
        {};
    }
}
