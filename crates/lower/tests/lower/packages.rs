//! Several crates in one program.

use std::fs;

use rustydl_lower::driver::{Input, Options, Package};
use rustydl_lower::{load, reachable};

const HELPER: &str = "
    mod hidden { pub struct Meter(pub u8); pub enum Side { Left, Right } }
    pub mod all { pub use crate::hidden::*; }
    pub use hidden::Meter as Length;
    pub trait Unit<T = u8> { fn size(&self) -> T; fn again(&self) -> T { self.size() } }
    impl Unit for Length { fn size(&self) -> u8 { self.0 } }
    pub fn scaled(by: u8) -> impl Fn(u8) -> u8 { move |x| x ^ by }
";

const USER: &str = "
    #![no_std]
    use helper::Unit;
    struct Meter(bool);
    impl Unit<bool> for Meter { fn size(&self) -> bool { self.0 } }
    pub fn f(length: helper::Length, side: Option<helper::all::Side>) -> bool {
        helper::scaled(1)(length.again()) == 0 && Meter(side.is_some()).again()
    }
";

#[test]
fn types_and_impls_are_found_through_the_exports_of_a_dependency() {
    let folder = tempfile::tempdir().unwrap();
    for (name, dependencies, source) in
        [("helper", "", HELPER), ("user", "helper.path = '../helper'", USER)]
    {
        let root = folder.path().join(name);
        fs::create_dir_all(root.join("src")).unwrap();
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '2021'\n[dependencies]\n{dependencies}\n"
        );
        fs::write(root.join("Cargo.toml"), manifest).unwrap();
        fs::write(root.join("src/lib.rs"), source).unwrap();
    }
    let package = Package { directory: folder.path().join("user"), ..Package::default() };
    let program = load(&Input::Package(package), &Options::default()).unwrap().remove(0);
    let callees = reachable(crate::lower(&program, "f").unwrap()).unwrap();
    for name in
        ["::helper::<Meter as Unit>::size", "<Meter as Unit<bool>>::size", "::helper::scaled"]
    {
        assert!(callees.iter().any(|callee| callee.item.as_str() == name), "{name} in {callees:?}");
        assert!(program.entry_named(name.into()).is_some());
    }
}
