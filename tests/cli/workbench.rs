//! The workbench's server and the process that proves for it. `web/tests` has the tests of the page.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Stdio;

use rustix::process::Signal;
use serde_json::{Value, json};

use crate::processes::{Owned, children, descendants, eventually, is_alive, signal};
use crate::sandbox::{Sandbox, repository, text};

const PROOF: &str = "four_in_a_row";

struct Server {
    process: Owned,
    host: String,
    token: String,
    sandbox: Sandbox,
}

impl Server {
    fn start() -> Server {
        let sandbox = Sandbox::new();
        sandbox.write("a.rs", fs::read(repository().join("examples/scripts/witness.rs")).unwrap());
        let mut command = sandbox.command();
        command.args(["ui", "a.rs", "--no-open"]).stdout(Stdio::piped());
        let mut process = Owned(command.spawn().unwrap());
        let printed = BufReader::new(process.0.stdout.take().unwrap());
        let address = printed.lines().next().unwrap().unwrap();
        let (host, token) =
            address.strip_prefix("http://").unwrap().split_once("/?token=").unwrap();
        Server { process, host: host.to_owned(), token: token.to_owned(), sandbox }
    }

    fn answer(&self, call: Value) -> Value {
        let (Server { host, token, .. }, body) = (self, call.to_string());
        let mut stream = TcpStream::connect(host).unwrap();
        let head = format!("Host: {host}\r\nAuthorization: Bearer {token}");
        write!(
            stream,
            "POST /api HTTP/1.1\r\n{head}\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        )
        .unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap()
    }

    #[track_caller]
    fn result(&self, call: Value) -> Value {
        let answer = self.answer(call);
        answer.get("result").unwrap_or_else(|| panic!("{answer}")).clone()
    }

    fn overview_when(&self, holds: impl Fn(&Value) -> bool) -> Value {
        eventually(|| Some(self.result(json!({ "call": "overview" }))).filter(&holds))
    }

    fn proof(&self) -> Value {
        self.result(json!({ "call": "proof", "proof": PROOF }))
    }

    fn desks(&self) -> Vec<u32> {
        let is_desk = |child: &u32| {
            fs::read_to_string(format!("/proc/{child}/cmdline"))
                .is_ok_and(|it| it.contains("__desk"))
        };
        children(self.process.0.id()).into_iter().filter(is_desk).collect()
    }

    fn only_desk(&self) -> u32 {
        eventually(|| <[u32; 1]>::try_from(self.desks()).ok())[0]
    }
}

fn at_goal(call: &str, proof: &Value, command: &str) -> Value {
    let (revision, node) = (&proof["revision"], &proof["current"]);
    json!({ "call": call, "proof": PROOF, "revision": revision, "node": node, "command": command })
}

#[test]
fn each_reload_gets_a_new_process_and_keeps_the_unsaved_steps() {
    let server = Server::start();
    let script = server.result(at_goal("run", &server.proof(), "cut `n < 7`"))["script"].clone();
    for generation in 1..=3 {
        let former = server.only_desk();
        server.sandbox.edit("a.rs", "\npub fn", "\n\npub fn");
        server.overview_when(|it| it["generation"].as_u64() >= Some(generation));
        eventually(|| (!is_alive(former)).then_some(()));
        assert_eq!(server.proof()["script"], script);
    }
    let family = descendants(server.process.0.id());
    drop(server);
    eventually(|| (!family.iter().any(|&process| is_alive(process))).then_some(()));
}

#[test]
fn source_that_does_not_compile_leaves_the_last_that_did() {
    let server = Server::start();
    let proof = server.proof();
    server.sandbox.write("more.rs", "fn");
    server.sandbox.edit("a.rs", "use rustydl", "mod more;\nuse rustydl");
    let overview = server.overview_when(|it| it["error"].is_string());
    assert!(text(&overview["error"]).contains("more.rs:1"), "{overview}");
    assert!(server.result(at_goal("goal", &proof, ""))["formulas"].is_array());
    server.sandbox.write("more.rs", "");
    server.overview_when(|it| it["error"].is_null() && it["generation"] != 0);
}

#[test]
fn a_session_outlives_the_process_that_holds_it() {
    let server = Server::start();
    let before = server.proof();
    let after = server.result(at_goal("run", &before, "cut `n < 7`"));
    let (goal, desk) = (server.result(at_goal("goal", &after, "")), server.only_desk());
    signal(desk, Signal::KILL);
    eventually(|| server.answer(at_goal("goal", &after, "")).get("result").cloned());
    assert_eq!(server.result(at_goal("goal", &after, "")), goal);
    assert_eq!(server.result(at_goal("undo", &after, ""))["script"], before["script"]);
    server.overview_when(|it| it["generation"] == 0 && it["functions"][0]["status"] == "open");
}

#[test]
fn stop_ends_even_a_command_that_does_not_listen() {
    let server = Server::start();
    let (proof, desk) = (server.proof(), server.only_desk());
    signal(desk, Signal::STOP);
    std::thread::scope(|scope| {
        let command = scope.spawn(|| server.answer(at_goal("run", &proof, "cut `n < 7`")));
        server.overview_when(|it| !it["progress"].is_null());
        server.result(json!({ "call": "stop" }));
        assert_eq!(command.join().unwrap()["error"]["message"], "stopped; the proof is as it was");
    });
    assert!(!is_alive(desk));
    assert_eq!(server.proof(), proof);
}
