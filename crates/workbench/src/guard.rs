//! Keeps out other users of the machine, and other pages in the user's browser.

use std::io;

use crate::http::{Head, Response};

pub struct Guard {
    port: u16,
    token: String,
}

impl Guard {
    pub fn new(port: u16) -> io::Result<Self> {
        Ok(Self { port, token: secret()? })
    }

    /// The address to give to the user.
    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/?token={}", self.port, self.token)
    }

    pub fn admit(&self, head: &Head) -> Result<(), Response> {
        let forbid = |reason| Err(Response::refusal("403 Forbidden", reason));
        // A foreign name that resolves to loopback would put a foreign page in our origin.
        let host = match head.headers("Host")[..] {
            [host] if self.is_own(host) => host,
            _ => return forbid("the Host header does not name this server"),
        };
        if head.headers("Origin").iter().any(|origin| origin.strip_prefix("http://") != Some(host))
        {
            return forbid("requests from other pages are refused");
        }
        let bearer = head
            .headers("Authorization")
            .into_iter()
            .find_map(|value| value.strip_prefix("Bearer "));
        if !bearer.or(head.parameter("token")).is_some_and(|token| self.is_token(token)) {
            return forbid(
                "the token is missing or old: open the address that `rustydl ui` printed",
            );
        }
        Ok(())
    }

    fn is_own(&self, host: &str) -> bool {
        let (name, port) = host.rsplit_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port.parse() == Ok(self.port)
    }

    /// Takes the same time wherever the first wrong byte is.
    fn is_token(&self, guess: &str) -> bool {
        let differences = guess.bytes().zip(self.token.bytes()).fold(0, |all, (a, b)| all | a ^ b);
        guess.len() == self.token.len() && differences == 0
    }
}

/// 128 random bits, in hexadecimal.
pub fn secret() -> io::Result<String> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}
