//! Just enough HTTP for one page on loopback: one bounded request for each connection.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::Duration;

const MAX_HEAD_BYTES: u64 = 32 * 1024;
const MAX_HEADERS: usize = 64;
const MAX_BODY_BYTES: u64 = 256 * 1024;
const PATIENCE: Duration = Duration::from_secs(10);
/// How much of a refused request is read and dropped, so that its sender gets to see the answer.
const MAX_DRAINED_BYTES: u64 = 64 << 20;

/// A request line and its headers.
pub struct Head {
    pub method: String,
    pub path: String,
    query: String,
    headers: Vec<(String, String)>,
}

impl Head {
    /// Every value of a header, so that a second one cannot slip past a check of the first.
    pub fn headers(&self, name: &str) -> Vec<&str> {
        let named = self.headers.iter().filter(|(key, _)| key.eq_ignore_ascii_case(name));
        named.map(|(_, value)| value.as_str()).collect()
    }

    pub fn parameter(&self, name: &str) -> Option<&str> {
        self.query.split('&').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
    }
}

pub struct Response {
    status: &'static str,
    content_type: &'static str,
    body: Vec<u8>,
}

impl Response {
    pub fn html(page: String) -> Self {
        Self { status: "200 OK", content_type: "text/html", body: page.into_bytes() }
    }

    pub fn json(body: Vec<u8>) -> Self {
        Self { status: "200 OK", content_type: "application/json", body }
    }

    pub fn refusal(status: &'static str, reason: impl Into<String>) -> Self {
        Self { status, content_type: "text/plain", body: reason.into().into_bytes() }
    }

    pub fn bad_request(reason: impl ToString) -> Self {
        Self::refusal("400 Bad Request", reason.to_string())
    }
}

pub struct Connection {
    stream: BufReader<TcpStream>,
}

impl Connection {
    pub fn new(stream: TcpStream) -> io::Result<Self> {
        stream.set_read_timeout(Some(PATIENCE))?;
        stream.set_write_timeout(Some(PATIENCE))?;
        stream.set_nodelay(true)?;
        Ok(Self { stream: BufReader::new(stream) })
    }

    pub fn read_head(&mut self) -> Result<Head, Response> {
        let mut bytes = Vec::new();
        let mut limited = self.stream.by_ref().take(MAX_HEAD_BYTES);
        while !bytes.ends_with(b"\n\r\n") && !bytes.ends_with(b"\n\n") {
            if limited.read_until(b'\n', &mut bytes).map_err(Response::bad_request)? > 0 {
                continue;
            }
            return Err(match limited.limit() {
                0 => Response::refusal("431 Request Header Fields Too Large", "headers too long"),
                _ => Response::bad_request("the request is incomplete"),
            });
        }
        let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
        let mut request = httparse::Request::new(&mut headers);
        request.parse(&bytes).map_err(Response::bad_request)?;
        let target = request.path.unwrap_or_default();
        let (path, query) = target.split_once('?').unwrap_or((target, ""));
        let owned = |header: &httparse::Header| {
            (header.name.to_owned(), String::from_utf8_lossy(header.value).into_owned())
        };
        Ok(Head {
            method: request.method.unwrap_or_default().to_owned(),
            path: path.to_owned(),
            query: query.to_owned(),
            headers: request.headers.iter().map(owned).collect(),
        })
    }

    pub fn read_body(&mut self, head: &Head) -> Result<Vec<u8>, Response> {
        let [length] = head.headers("Content-Length")[..] else {
            return Err(Response::refusal("411 Length Required", "expected one Content-Length"));
        };
        let length: u64 = length.parse().map_err(Response::bad_request)?;
        if length > MAX_BODY_BYTES {
            let reason = format!("a request has at most {MAX_BODY_BYTES} bytes");
            return Err(Response::refusal("413 Content Too Large", reason));
        }
        let mut body = vec![0; length as usize];
        self.stream.read_exact(&mut body).map_err(Response::bad_request)?;
        Ok(body)
    }

    pub fn respond(mut self, response: &Response) -> io::Result<()> {
        let head = format!(
            "HTTP/1.1 {}\r\nContent-Type: {}; charset=utf-8\r\nContent-Length: {}\r\n\
             Connection: close\r\nCache-Control: no-store\r\nReferrer-Policy: no-referrer\r\n\
             X-Content-Type-Options: nosniff\r\nX-Frame-Options: DENY\r\n\r\n",
            response.status,
            response.content_type,
            response.body.len(),
        );
        let stream = self.stream.get_mut();
        stream.write_all(head.as_bytes())?;
        stream.write_all(&response.body)?;
        stream.shutdown(Shutdown::Write)?;
        io::copy(&mut self.stream.take(MAX_DRAINED_BYTES), &mut io::sink()).map(drop)
    }
}
