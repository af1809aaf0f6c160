//! In a release build, makes now what the driver would make at its first run with this compiler.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    let mut files = Vec::new();
    if env::var("PROFILE").is_ok_and(|profile| profile == "release") {
        let cache = out.join("cache");
        let _ = fs::remove_dir_all(&cache);
        match rustydl_driver::prebuild(&cache) {
            Ok(built) => files = built,
            Err(error) => println!("cargo::warning=the first run will be slow: {error}"),
        }
    }
    let entry = |(name, path): &(String, PathBuf)| format!("({name:?}, include_bytes!({path:?})),");
    fs::write(
        out.join("prebuilt.rs"),
        format!("&[{}]", files.iter().map(entry).collect::<String>()),
    )
}
