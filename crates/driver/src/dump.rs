//! The two compiler runs that print a crate.

use std::borrow::Borrow;
use std::io::{self, BufRead, BufReader, Read};
use std::process::{Child, Command, Output, Stdio};
use std::thread::{self, JoinHandle};

use crate::condense::{condense_hir, condense_thir};
use crate::copy::{Blanking, Sources, joined};
use crate::toolchain::{complaint, not_started, text};
use crate::{Error, Invocation};

const THIR_FLAGS: &[&str] = &["-Zunpretty=thir-flat", "-Zverbose-internals", "-Zinput-stats"];
const HIR_FLAGS: &[&str] = &["-Zunpretty=hir-tree"];
/// A debug build's semantics. Lints are off: what `arithmetic_overflow` denies is ours to refute.
pub(crate) const SEMANTICS: &[&str] =
    &["-Cdebug-assertions=on", "-Coverflow-checks=on", "--cap-lints=allow"];

/// The rows of `-Zinput-stats` that count what `hir-tree` prints, besides the crate itself. A member
/// is counted once: as an id, or else as itself.
const ITEM_ROWS: [&str; 7] =
    ["Item", "ForeignItem", "ForeignItemId", "ImplItem", "ImplItemId", "TraitItem", "TraitItemId"];

/// A crate in condensed text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Trees {
    pub thir: String,
    pub hir: String,
    pub is_renumbered: bool,
}

pub(crate) struct Bodies {
    pub text: String,
    /// How many items the crate has, those inside bodies included.
    pub item_count: Option<usize>,
}

impl Trees {
    /// Prints the bodies and the items side by side; the items from a copy, if there are `sources`.
    pub fn print<'a, S: Borrow<Sources<'a>>>(
        invocation: &Invocation,
        sources: impl FnOnce() -> Option<S>,
    ) -> Result<Trees, Error> {
        let bodies = Printing::bodies(invocation.command())?;
        let Some(sources) = sources() else {
            let items = Printing::items(invocation.command())?;
            return Trees::of_source(bodies.into_bodies()?, items);
        };
        let items = sources.borrow().items(Blanking::All);
        // Only this run checks types and borrows, so its errors are the complete ones.
        let bodies = bodies.into_bodies()?;
        let join = |items: Option<String>| {
            joined(&items?, &bodies).filter(|_| sources.borrow().are_current())
        };
        match join(items).or_else(|| join(sources.borrow().items(Blanking::Cautious))) {
            Some(trees) => Ok(trees),
            None => Trees::of_source(bodies, Printing::items(invocation.command())?),
        }
    }

    pub fn print_without_copy(invocation: &Invocation) -> Result<Trees, Error> {
        Trees::print(invocation, || None::<Sources>)
    }

    fn of_source(bodies: Bodies, items: Printing) -> Result<Trees, Error> {
        Ok(Trees { thir: bodies.text, hir: items.into_items()?, is_renumbered: false })
    }
}

/// Condenses each definition as it arrives: the whole text of a large crate takes gigabytes.
fn condensed(stream: impl Read, condense: fn(&str) -> String) -> io::Result<Vec<u8>> {
    let mut stream = BufReader::with_capacity(1 << 16, stream);
    let (mut kept, mut pending) = (Vec::new(), Vec::new());
    loop {
        let line = pending.len();
        let has_ended = stream.read_until(b'\n', &mut pending)? == 0;
        if has_ended || pending[line..].starts_with(b"DefId(") {
            let next = pending.split_off(line);
            kept.extend(condense(&text(std::mem::replace(&mut pending, next))).into_bytes());
        }
        if has_ended {
            return Ok(kept);
        }
    }
}

/// A compiler whose output is being collected. Dropping it ends the process.
pub(crate) struct Printing {
    child: Child,
    streams: [Option<JoinHandle<Option<Vec<u8>>>>; 2],
}

impl Printing {
    pub fn bodies(mut command: Command) -> Result<Printing, Error> {
        Printing::start(command.args(THIR_FLAGS), condense_thir)
    }

    pub fn items(mut command: Command) -> Result<Printing, Error> {
        Printing::start(command.args(HIR_FLAGS), condense_hir)
    }

    fn start(command: &mut Command, condense: fn(&str) -> String) -> Result<Printing, Error> {
        fn collect(
            stream: Option<impl Read + Send + 'static>,
            condense: fn(&str) -> String,
        ) -> Option<JoinHandle<Option<Vec<u8>>>> {
            thread::Builder::new().spawn(move || condensed(stream?, condense).ok()).ok()
        }
        let child =
            command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = child.map_err(not_started(command))?;
        let streams =
            [collect(child.stdout.take(), condense), collect(child.stderr.take(), str::to_owned)];
        Ok(Printing { child, streams })
    }

    pub fn into_bodies(self) -> Result<Bodies, Error> {
        let mut output = self.finish("bodies")?;
        let said = text(output.stderr);
        let is_statistics =
            |line: &&str| line.starts_with("ast-stats") || line.starts_with("hir-stats");
        let (statistics, errors): (Vec<&str>, Vec<&str>) = said.lines().partition(is_statistics);
        output.stderr = errors.join("\n").into_bytes();
        Ok(Bodies { text: printed(output)?, item_count: item_count(&statistics) })
    }

    pub fn into_items(self) -> Result<String, Error> {
        printed(self.finish("items")?)
    }

    fn finish(mut self, what: &str) -> Result<Output, Error> {
        let mut output = || {
            let [stdout, stderr] = self.streams.each_mut().map(|it| it.take()?.join().ok()?);
            Some(Output { stdout: stdout?, stderr: stderr?, status: self.child.wait().ok()? })
        };
        output().ok_or_else(|| Error::Tool {
            task: format!("get the {what} of the crate from rustc"),
            output: "its output broke off".into(),
        })
    }
}

impl Drop for Printing {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Adds up the counts in rows such as `hir-stats Item  528 (10.7%)  6  88`, and one for the crate.
fn item_count(statistics: &[&str]) -> Option<usize> {
    let mut count = 1;
    for row in statistics {
        if let ["hir-stats", name, .., number, _] = row.split_whitespace().collect::<Vec<_>>()[..]
            && ITEM_ROWS.contains(&name)
        {
            count += number.replace('_', "").parse::<usize>().ok()?;
        }
    }
    Some(count)
}

pub(crate) fn printed(output: Output) -> Result<String, Error> {
    match output.status.code() {
        Some(0) => Ok(text(output.stdout)),
        Some(1) => Err(Error::Compile(complaint(&output))),
        _ => {
            let mut output = complaint(&output);
            if output.contains("overflowed its stack") {
                output =
                    "it overflowed its stack; is something nested thousands of levels deep?".into();
            }
            Err(Error::Tool { task: "get an answer from rustc".into(), output })
        }
    }
}
