use std::fs;
use std::path::Path;

use super::{Package, compile};
use crate::{Compilation, Options, Role, Toolchain};

fn write(root: &Path, files: &[(&str, &str)]) {
    for (name, content) in files {
        fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
        fs::write(root.join(name), content).unwrap();
    }
}

fn manifest(name: &str, edition: u32, rest: &str) -> String {
    format!("[package]\nname = '{name}'\nversion = '0.1.0'\nedition = '{edition}'\n{rest}")
}

/// The package's own crates in each compilation.
fn names(compilations: &[Compilation]) -> Vec<String> {
    let own = |compilation: &Compilation| {
        let crates = compilation.crates.iter();
        let crates = crates.filter(|dump| matches!(dump.role, Role::Dependency | Role::User));
        crates.map(|dump| dump.name.as_str()).collect::<Vec<_>>().join(" ")
    };
    compilations.iter().map(own).collect()
}

fn bodies(compilations: &[Compilation]) -> &str {
    &compilations[0].crates.last().unwrap().thir
}

#[test]
fn a_workspace_with_features_a_build_script_and_contracts() {
    let folder = tempfile::Builder::new().prefix("a b.").tempdir().unwrap();
    let root = folder.path();
    let app = "[dependencies]\nbase.path = '../base'\nidle.path = '../idle'\n[features]\nmore = []";
    let base =
        "[dependencies]\nprusti-contracts = { path = '../stub', package = 'rustydl-contracts' }";
    let script = r#"fn main() { println!("cargo::rustc-env=ANSWER=forty-two"); }"#;
    let library = r#"#![deny(warnings)] fn unused() -> &'static str { env!("ANSWER") }
        #[cfg(feature = "more")] fn optional() {}
        #[cfg(debug_assertions)] pub fn debugging() { base::half(2); }"#;
    let annotated = "use prusti_contracts::*; #[requires(n > 0)] pub fn half(n: u8) {}";
    write(
        root,
        &[
            (
                "Cargo.toml",
                "[workspace]\nmembers = ['app']\n[profile.dev]\ndebug-assertions = false",
            ),
            ("app/Cargo.toml", &manifest("app", 2024, app)),
            ("app/build.rs", script),
            ("app/src/lib.rs", library),
            ("app/src/bin/tool.rs", "fn main() { app::debugging() }"),
            ("base/Cargo.toml", &manifest("base", 2018, base)),
            ("base/src/lib.rs", annotated),
            ("idle/Cargo.toml", &manifest("idle", 2015, "")),
            ("idle/src/lib.rs", "pub fn async() {}"),
            ("stub/Cargo.toml", &manifest("rustydl-contracts", 2021, "")),
            ("stub/src/lib.rs", ""),
        ],
    );
    let package = Package { directory: root.join("app"), ..Package::default() };
    let run = |package: &Package| compile(package, &Options::default(), &[]);

    let plain = run(&package).unwrap();
    assert_eq!(names(&plain), ["base app", "base app tool"]);
    assert!(bodies(&plain).contains("forty-two") && bodies(&plain).contains("debugging"));
    assert!(!bodies(&plain).contains("optional") && !root.join("target/debug").exists());
    assert_eq!(bodies(&run(&package).unwrap()), bodies(&plain));

    let more = run(&Package { features: vec!["more".into()], lib: true, ..package.clone() });
    assert!(bodies(&more.unwrap()).contains("optional"));
    let idle = Package { packages: vec!["idle".into()], ..package.clone() };
    assert_eq!(names(&run(&idle).unwrap()), ["idle"]);

    write(root, &[("idle/src/lib.rs", "pub fn edited() {}")]);
    assert!(bodies(&run(&idle).unwrap()).contains("edited"));
    write(root, &[("idle/src/lib.rs", "pub fn wrong() -> u8 { true }")]);
    assert!(run(&idle).unwrap_err().to_string().contains("error[E0308]"));
}

#[test]
fn a_target_from_cargos_configuration_is_used() {
    let folder = tempfile::tempdir().unwrap();
    let toolchain = Toolchain::find(folder.path()).unwrap();
    let host = toolchain.identity().lines().find_map(|line| line.strip_prefix("host: ")).unwrap();
    write(
        folder.path(),
        &[
            (".cargo/config.toml", &format!("build.target = '{host}'")),
            ("Cargo.toml", &manifest("only", 2021, "")),
            ("src/main.rs", "fn main() {}"),
        ],
    );
    let package = Package { directory: folder.path().into(), ..Package::default() };
    assert_eq!(names(&compile(&package, &Options::default(), &[]).unwrap()), ["only"]);
    let narrow = toolchain.for_target(Some("i686-unknown-linux-gnu")).unwrap();
    assert_eq!(narrow.pointer_bits(), 32);
}
