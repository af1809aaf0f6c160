//! `rustydl prove` at a terminal.

use std::fs::File;
use std::io::{Read, Write};

use rustix::process::Signal;
use rustix::pty::{OpenptFlags, grantpt, ioctl_tiocgptpeer, openpt, unlockpt};

use crate::processes::{Owned, eventually, signal, ticks_used};
use crate::sandbox::Sandbox;

/// The line editor turns bracketed paste on when it starts to read a line.
const READING: &str = "\x1b[?2004h";

fn read_until_prompt(terminal: &mut File) -> String {
    let (mut printed, mut byte) = (Vec::new(), [0]);
    while !printed.ends_with(READING.as_bytes()) {
        terminal.read_exact(&mut byte).unwrap();
        printed.extend(byte);
    }
    String::from_utf8(printed).unwrap()
}

#[test]
fn ctrl_c_stops_the_command_and_keeps_the_session() {
    // Nested quantifiers over cubes keep the solver busy on each goal.
    let claim = |n| format!("exists(|a: Int, b: Int| a * a * a + b * b * b == int(x) + {n})");
    let claims = Vec::from_iter((0..40).map(claim)).join(" && ");
    let sandbox = Sandbox::with(&format!("#[ensures({claims})] fn hard(x: u32) {{}}"));
    sandbox.write("a.script", "rustydl script 1\nproof hard\n  execute\n");

    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let mut terminal = File::from(openpt(flags).unwrap());
    grantpt(&terminal).and_then(|()| unlockpt(&terminal)).unwrap();
    let end = || ioctl_tiocgptpeer(&terminal, flags).unwrap();
    let mut command = sandbox.command();
    command.args(["prove", "a.rs"]).env("TERM", "xterm").stdin(end()).stdout(end());
    let prompt = Owned(command.spawn().unwrap());
    drop(command);
    read_until_prompt(&mut terminal);

    let (id, before) = (prompt.0.id(), ticks_used(prompt.0.id()));
    terminal.write_all(b"close\r").unwrap();
    eventually(|| (ticks_used(id) > before + 10).then_some(()));
    signal(id, Signal::INT);
    let printed = read_until_prompt(&mut terminal);
    assert!(printed.contains("stopped; the proof is as it was"), "{printed}");
    terminal.write_all(b"show\r").unwrap();
    assert!(read_until_prompt(&mut terminal).contains("goal 1 of 40"));
}
