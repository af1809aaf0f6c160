//! Lowers every function of a file or package, and all that they call, for work on the front end.
//!
//! `cargo run -p rustydl-lower --example lower -- PATH [NAME]` prints what is unsupported, and the
//! bodies of the functions whose names contain `NAME`.

use std::path::PathBuf;

use rustydl_lower::driver::{Input, Options, Package};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = PathBuf::from(arguments.next().ok_or("expected a path")?);
    let shown = arguments.next();
    let input = match path.is_dir() {
        true => Input::Package(Package { directory: path, ..Package::default() }),
        false => Input::File(path),
    };
    let options = Options {
        edition: std::env::var("EDITION").ok(),
        side_file: std::env::var_os("SPECS").map(PathBuf::from),
        ..Options::default()
    };
    for program in rustydl_lower::load(&input, &options)
        .map_err(|error| eprintln!("{error}"))
        .unwrap_or_default()
    {
        for entry in program.entries() {
            let function = program.function(&entry);
            match function.clone().and_then(rustydl_lower::reachable) {
                Ok(_) => println!("ok\t{}", entry.name),
                Err(why) => {
                    println!("unsupported\t{}\t{}\t{:?}", entry.name, why.construct, why.span)
                }
            }
            if shown.as_ref().is_some_and(|name| entry.name.contains(name)) {
                function.into_iter().for_each(show);
            }
        }
    }
    Ok(())
}

fn show(function: rustydl_logic::Function) {
    for case in function.contracts().unwrap_or_default() {
        println!("requires {}\nensures {}", case.requires.printed(), case.ensures.printed());
        case.variant.inspect(|variant| println!("variant {}", variant.printed()));
    }
    if let Ok(Some(meaning)) = function.meaning() {
        println!("means {}", meaning.printed());
    }
    if let Ok(body) = function.body() {
        println!("{}", body.printed());
    }
}
