//! Generates the page's types. `UPDATE_EXPECT=1 cargo test -p rustydl-protocol` writes them.

use std::collections::BTreeMap;

use ts_rs::{Config, TS, TypeVisitor};

use crate::workbench::{Calls, Report};

const HEADER: &str = "\
// Generated from crates/protocol by `UPDATE_EXPECT=1 cargo test -p rustydl-protocol`. Do not edit.
// Text ranges count UTF-16 units.
";

/// The declaration of each type that it has met, by name.
struct Declarations {
    config: Config,
    texts: BTreeMap<String, String>,
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        // Only the types that derive `TS` have a path.
        if T::output_path().is_none() || self.texts.contains_key(&T::ident(&self.config)) {
            return;
        }
        let text = format!("\n{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.config));
        self.texts.insert(T::ident(&self.config), text);
        T::visit_dependencies(self);
    }
}

#[test]
fn the_pages_types_are_current() {
    let config = Config::new().with_large_int("number");
    let mut declarations = Declarations { config, texts: BTreeMap::new() };
    declarations.visit::<Calls>();
    declarations.visit::<Report>();
    let texts = std::iter::once(HEADER).chain(declarations.texts.values().map(String::as_str));
    let lines = texts.flat_map(str::lines).map(|line| format!("{}\n", line.trim_end()));
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../web/src/protocol.ts");
    expect_test::expect_file![path].assert_eq(&lines.collect::<String>());
}
