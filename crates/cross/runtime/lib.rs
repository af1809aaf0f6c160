//! What a harness links to. The user's compiler builds it; `src/wire.rs` is the other end.
//!
//! Every type can be read and written, so that a harness compiles whatever its types are. One
//! without an impl of its own cannot be built, and is written as unknown.

#![feature(specialization, unboxed_closures, fn_traits, tuple_trait)]

mod closure;
mod library;
mod values;
mod wire;

use std::io::{BufRead, BufReader, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, PoisonError, mpsc};
use std::{fmt, io, process, thread};

pub use closure::Closure;
pub use std;
pub use wire::{Get, Put, Reader, Writer, unbuildable};

const STACK_BYTES: usize = 64 << 20;

static LAST_PANIC: Mutex<String> = Mutex::new(String::new());

/// Reads the arguments of one function, calls it, and writes what its `&mut`s point to.
pub trait Case<const NUMBER: usize> {
    fn run(input: &mut Reader, output: &mut Writer);
}

impl<T, const NUMBER: usize> Case<NUMBER> for T {
    default fn run(_: &mut Reader, _: &mut Writer) {
        panic!("its harness was not compiled")
    }
}

/// Makes a call, which is to write its own result.
pub fn call(output: &mut Writer, call: Box<dyn FnOnce(&mut Writer) + '_>) {
    let mut result = Writer::default();
    match panic::catch_unwind(AssertUnwindSafe(|| call(&mut result))) {
        Ok(()) => output.text += &format!("returned {}", result.text),
        Err(payload) => {
            std::mem::forget(payload);
            output.text += "panicked ";
            last_panic().as_str().put(output);
        }
    }
}

pub fn with_formatter(
    input: &mut Reader,
    work: Box<dyn FnOnce(&mut Reader, &mut fmt::Formatter) + '_>,
) {
    struct Shown<F>(std::cell::Cell<Option<F>>);
    impl<F: FnOnce(&mut fmt::Formatter)> fmt::Display for Shown<F> {
        fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
            self.0.take().into_iter().for_each(|work| work(formatter));
            Ok(())
        }
    }
    input.unknown();
    Shown(Some(|formatter: &mut fmt::Formatter| work(input, formatter)).into()).to_string();
}

fn last_panic() -> String {
    std::mem::take(&mut LAST_PANIC.lock().unwrap_or_else(PoisonError::into_inner))
}

/// Answers each line on the socket that is the standard input. The output streams are the user's.
pub fn serve(cases: &'static [(usize, fn(&mut Reader, &mut Writer))]) {
    panic::set_hook(Box::new(|panic| {
        let place =
            panic.location().map_or(String::new(), |at| format!("{}:{}", at.file(), at.line()));
        let message: String = panic.payload_as_str().unwrap_or("").chars().take(300).collect();
        *LAST_PANIC.lock().unwrap_or_else(PoisonError::into_inner) = format!("{place}\n{message}");
    }));
    let mut socket = UnixStream::from(io::stdin().as_fd().try_clone_to_owned().unwrap());
    let (sender, requests) = mpsc::channel::<String>();
    let lines = BufReader::new(socket.try_clone().unwrap()).lines();
    let answer = move || {
        for request in requests {
            let (number, values) = request.split_once(' ').unwrap();
            let (_, run) = cases.iter().find(|case| number.parse() == Ok(case.0)).unwrap();
            let (mut input, mut output) = (Reader::of(values), Writer::default());
            if panic::catch_unwind(AssertUnwindSafe(|| run(&mut input, &mut output))).is_err() {
                output = Writer::default();
                output.text += "refused ";
                last_panic().as_str().put(&mut output);
            }
            output.text.push('\n');
            socket.write_all(output.text.as_bytes()).unwrap();
        }
    };
    thread::Builder::new().stack_size(STACK_BYTES).spawn(answer).unwrap();
    // This thread only listens, so that even a call that never ends cannot outlive the verifier.
    lines.map_while(Result::ok).for_each(|line| drop(sender.send(line)));
    process::exit(0)
}
