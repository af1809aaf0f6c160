//! The value that means "proved".

use rustydl_lower::Entry;
use rustydl_protocol::{Place, Status};

use crate::remarks::Unproved;
use crate::target::{Heading, Target};

/// The verdict on one function or problem, with all that it rests on.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub(crate) heading: Heading,
    pub(crate) status: Status,
    pub(crate) terminates: bool,
    pub(crate) assumes: Vec<String>,
    pub(crate) uses: Vec<String>,
}

impl Verdict {
    /// For a `#[trusted]` function or external specification that the crate of `user` can use.
    pub fn of_assumed(user: &Target, entry: &Entry) -> Option<(Target, Verdict)> {
        let program = user.program();
        let assumed = program.is_assumed(entry).then(|| user.beside(program.entry(entry.def())))?;
        let verdict = Verdict {
            heading: assumed.heading(),
            status: Status::Trusted,
            terminates: false,
            assumes: Vec::new(),
            uses: Vec::new(),
        };
        Some((assumed, verdict))
    }

    pub fn name(&self) -> &str {
        &self.heading.name
    }

    pub fn place(&self) -> Option<&Place> {
        self.heading.place.as_ref()
    }

    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether the proof also shows that every call ends.
    pub fn terminates(&self) -> bool {
        self.terminates
    }

    /// What the user chose to trust, here and in every proof that this one rests on.
    pub fn assumes(&self) -> &[String] {
        &self.assumes
    }

    /// The functions whose contracts or definitions its own proof uses.
    pub fn uses(&self) -> &[String] {
        &self.uses
    }

    /// For a verdict that something else, such as a run of the compiled code, contradicts.
    pub fn withdraw(&mut self, to: Unproved) {
        (self.status, self.terminates) = (to.into(), false);
    }
}
