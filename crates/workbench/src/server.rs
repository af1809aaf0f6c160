//! Accepts connections on loopback and answers each on a thread of its own.

use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::Arc;
use std::time::Duration;
use std::{io, thread};

use crate::guard::Guard;
use crate::http::{Connection, Response};
use crate::page::page;
use crate::state::Workbench;

/// A browser opens about six; the rest is room for more tabs.
const MAX_CONNECTIONS: usize = 128;
const PAUSE_AFTER_FAILURE: Duration = Duration::from_millis(50);

pub struct Server {
    listener: TcpListener,
    guard: Arc<Guard>,
}

impl Server {
    /// Listens on `port` of the loopback interface; 0 takes any free port.
    pub fn bind(port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        let guard = Arc::new(Guard::new(listener.local_addr()?.port())?);
        Ok(Self { listener, guard })
    }

    /// The address of the page, with its token.
    pub fn address(&self) -> String {
        self.guard.address()
    }

    /// Serves until the process ends.
    pub fn serve(self, workbench: &Arc<Workbench>) -> ! {
        loop {
            // Each connection's thread holds the guard, so its count is theirs.
            let has_room = Arc::strong_count(&self.guard) <= MAX_CONNECTIONS;
            let started = has_room
                && self.listener.accept().is_ok_and(|(stream, _)| {
                    let (guard, workbench) = (self.guard.clone(), workbench.clone());
                    // A client that has gone away needs no answer.
                    thread::Builder::new()
                        .spawn(move || drop(handle(stream, &guard, &workbench)))
                        .is_ok()
                });
            if !started {
                thread::sleep(PAUSE_AFTER_FAILURE);
            }
        }
    }
}

fn handle(stream: TcpStream, guard: &Guard, workbench: &Arc<Workbench>) -> io::Result<()> {
    let mut connection = Connection::new(stream)?;
    let (Ok(response) | Err(response)) = route(&mut connection, guard, workbench);
    connection.respond(&response)
}

/// There are two routes, and neither takes a path on disk from the address.
fn route(
    connection: &mut Connection,
    guard: &Guard,
    workbench: &Arc<Workbench>,
) -> Result<Response, Response> {
    let head = connection.read_head()?;
    guard.admit(&head)?;
    let failed =
        |error: io::Error| Response::refusal("500 Internal Server Error", error.to_string());
    match (head.method.as_str(), head.path.as_str()) {
        ("GET", "/") => page(None).map(Response::html).map_err(failed),
        ("POST", "/api") => {
            let body = connection.read_body(&head)?;
            let call = serde_json::from_slice(&body).map_err(Response::bad_request)?;
            Ok(Response::json(workbench.answer(call).into_bytes()))
        }
        _ => Err(Response::refusal("404 Not Found", "there is no such page")),
    }
}
