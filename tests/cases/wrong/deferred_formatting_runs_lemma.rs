// What `format_args!` keeps for later does run, so it cannot call a lemma.
use rustydl_contracts::*;
pub struct Y;
impl std::fmt::Display for Y {
    #[lemma]
    #[ensures(result.is_ok())]
    fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result {
        let _ = int(1) + 1;
        Ok(())
    }
}
//@ fails
pub fn later() {
    let a = format_args!("{}", Y);
    let _ = std::fmt::format(a);
}
// run: later()

//@ holds
pub fn number() {
    let a = format_args!("{}", 1);
    let _ = std::fmt::format(a);
}
