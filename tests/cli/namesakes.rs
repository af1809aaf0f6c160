//! rustc prints a type of a dependency by a path, which another type can have too.

use crate::sandbox::{Sandbox, repository, text};

/// The status of `is_one` in a package with this dependency and this source.
fn status(dependency: &str, source: &str) -> String {
    status_with("", dependency, source)
}

/// `needs` ends the manifest of the dependency.
fn status_with(needs: &str, dependency: &str, source: &str) -> String {
    let sandbox = Sandbox::new();
    let manifest =
        |name| format!("[package]\nname = '{name}'\nversion = '0.1.0'\nedition = '2021'\n");
    sandbox.write("Cargo.toml", manifest("user") + "[dependencies]\ndep.path = 'dep'\n[workspace]");
    sandbox.write("dep/Cargo.toml", manifest("dep") + needs);
    sandbox.write("dep/src/lib.rs", dependency);
    sandbox.write("src/lib.rs", source);
    let results = sandbox.run("verify . -f is_one --format json").results();
    text(&results[0]["status"]).to_owned()
}

#[test]
fn a_type_is_not_taken_for_its_namesake() {
    for (dependency, source) in [
        (
            "pub trait Id { fn id() -> u8; }
             pub mod m { pub struct U; }
             pub use m::*;
             pub union U { pub a: u8 }
             impl Id for m::U { fn id() -> u8 { 1 } }
             impl Id for U { fn id() -> u8 { 2 } }",
            "pub fn is_one() { assert!(<dep::U as ::dep::Id>::id() == 1); }",
        ),
        (
            "pub trait Id { fn id() -> u8; }
             pub union U { pub a: u8 }
             impl Id for U { fn id() -> u8 { 2 } }",
            "pub mod dep { pub struct U; }
             impl ::dep::Id for dep::U { fn id() -> u8 { 1 } }
             pub fn is_one() { assert!(<::dep::U as ::dep::Id>::id() == 1); }",
        ),
        (
            "pub trait Id { fn id() -> u8; }
             pub trait Has { type A; }
             pub mod f { pub struct S; impl super::Id for S { fn id() -> u8 { 1 } } }
             fn f() {
             pub struct S;
             impl Id for S { fn id() -> u8 { 2 } }
             impl Has for () { type A = S; }
             }",
            "pub fn is_one() { assert!(<<() as dep::Has>::A as ::dep::Id>::id() == 1); }",
        ),
        (
            "pub trait Id { fn id() -> u8; }
             pub trait Has { type A; }
             pub struct X;
             pub trait Run { fn go(); }
             impl Run for X {
             fn go() {
             pub struct L;
             impl Id for L { fn id() -> u8 { 2 } }
             impl Has for X { type A = L; }
             }
             }",
            "pub struct Q;
             impl Q { pub fn go() { struct L; impl dep::Id for L { fn id() -> u8 { 1 } } } }
             pub fn is_one() { assert!(<<dep::X as dep::Has>::A as ::dep::Id>::id() == 1); }",
        ),
        (
            "pub trait Id { fn id() -> u8; }
             mod near { struct G; impl super::Id for G { fn id() -> u8 { 1 } } pub struct Other; }
             pub use near::*;
             pub use g1::*;
             mod g1 { pub use super::g2::*; }
             mod g2 { pub use super::g3::*; }
             mod g3 { pub use super::g4::*; }
             mod g4 { pub use super::g5::*; }
             mod g5 { pub struct G; impl super::Id for G { fn id() -> u8 { 2 } } }",
            "pub fn is_one() { assert!(<dep::G as ::dep::Id>::id() == 1); }",
        ),
    ] {
        let status = status(dependency, source);
        assert!(status == "unsupported" || status == "refuted", "{status}: {source}");
    }
}

#[test]
fn a_type_is_found_through_globs_that_form_a_cycle() {
    let dependency = "pub trait Id { fn id() -> u8; }
        pub use near::*;
        mod near { pub use super::*; pub use super::far::*; }
        mod far { pub struct G; impl super::Id for G { fn id() -> u8 { 1 } } }";
    let source = "pub fn is_one() { assert!(<dep::G as dep::Id>::id() == 1); }";
    assert_eq!(status(dependency, source), "proved");
}

#[test]
fn an_impl_is_not_proved_without_the_contract_of_its_trait() {
    let contracts = repository().join("crates/contracts");
    let contracts = format!("[dependencies]\nrustydl-contracts.path = '{}'\n", contracts.display());
    let status_beside = |more: &str| {
        let dependency = format!(
            "pub mod a {{
                 pub trait T {{ #[rustydl_contracts::ensures(result == 1)] fn is_one(&self) -> u8 {{ 1 }} }}
             }}
             {more}"
        );
        let source = "pub struct X; impl dep::a::T for X { fn is_one(&self) -> u8 { 2 } }";
        status_with(&contracts, &dependency, source)
    };
    assert_eq!(status_beside(""), "refuted");
    assert_eq!(status_beside("pub fn a() { mod T {} }"), "refuted");
    let unprintable = "pub const NIGHTLY: bool = option_env!(\"RUSTC_BOOTSTRAP\").is_some();";
    assert_eq!(status_beside(unprintable), "unsupported");
}
