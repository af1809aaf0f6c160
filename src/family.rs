//! Ends the processes that a run has started.
//!
//! A terminal signals the whole process group, but `kill` and CI runners signal one process alone.
//! The others are found through `/proc`, where there is one.

use std::fs;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, getpid, kill_process};
use rustydl_engine::process::{TIME_TO_END, living};

/// Lets the workers finish the files that they are writing. No worker starts after it.
pub fn end_workers() {
    let ids = living();
    let workers: Vec<Pid> = ids.iter().filter_map(|&id| Pid::from_raw(id as i32)).collect();
    workers.iter().for_each(|&worker| _ = kill_process(worker, Signal::TERM));
    let asked = Instant::now();
    while workers.iter().any(|&it| parent_of(it).is_some()) && asked.elapsed() < TIME_TO_END {
        std::thread::sleep(Duration::from_millis(1));
    }
    std::mem::forget(ids);
}

/// Kills these processes and all their descendants, except the present one.
pub fn end(mut family: Vec<Pid>) {
    let signal = |process, signal| {
        if process != getpid() {
            let _ = kill_process(process, signal);
        }
    };
    // A stopped process starts no other, so the search comes to an end and misses none.
    let mut stopped = 0;
    while stopped < family.len() {
        family[stopped..].iter().for_each(|&process| signal(process, Signal::STOP));
        stopped = family.len();
        let is_new_child = |&process: &Pid| {
            !family.contains(&process) && parent_of(process).is_some_and(|it| family.contains(&it))
        };
        let children: Vec<Pid> = processes().filter(is_new_child).collect();
        family.extend(children);
    }
    family.into_iter().for_each(|process| signal(process, Signal::KILL));
}

pub fn processes() -> impl Iterator<Item = Pid> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    entries.filter_map(|entry| Pid::from_raw(entry.file_name().to_str()?.parse().ok()?))
}

/// `None` for a process that has ended.
fn parent_of(process: Pid) -> Option<Pid> {
    let stat = fs::read_to_string(format!("/proc/{}/stat", process.as_raw_nonzero())).ok()?;
    let mut fields = stat.rsplit_once(')')?.1.split_whitespace();
    let (state, parent) = (fields.next()?, fields.next()?);
    Pid::from_raw(parent.parse().ok()?).filter(|_| state != "Z")
}
