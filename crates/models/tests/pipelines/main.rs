//! Runs pipelines of adapters under every consumer, with the real `std` and with the models, and
//! compares every call of a closure or of a hand-written method, in order.
//!
//! A seeded sample runs by default. `PIPELINES=all` runs each adapter over each source, and each pair
//! of adapters over a source that `SEED` picks. `PIPELINES=deep` runs three or four random
//! adapters at a time. `PIPELINES=skip.zip,take.rev` runs just those adapters, over each source.

mod grammar;
mod modelled;
mod native;
mod trace;

use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs, thread};

use grammar::{ADAPTERS, Pipeline, SOURCES, WITH_SHORT_CUTS};
use modelled::{Fit, Tapped};
use rustydl_logic::{Function, Rust};
use rustydl_lower::driver::{Input, Options};
use rustydl_refute::Random;

const SAMPLED_PAIRS: usize = 20;
const DEEP_PIPELINES: usize = 500;
const BATCH: usize = 60;
const INPUTS: usize = 10;

/// The fields of the input are those of the prelude's `Input`.
struct Trial {
    pipeline: usize,
    consumer: usize,
    input: [usize; 6],
}

#[test]
fn pipelines_call_what_std_calls() {
    let seed = env::var("SEED").map_or(1, |seed| seed.parse().expect("`SEED` is a number"));
    let mut random = Random::new(seed);
    let chosen = env::var("PIPELINES").ok();
    let pipelines = match chosen.as_deref() {
        None => sample(&mut random),
        Some("all") => campaign(&mut random),
        Some("deep") => deep(&mut random),
        Some(list) => list.split(',').flat_map(Pipeline::named).collect(),
    };
    let folder =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("pipelines-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    let mut counts = BTreeMap::<&str, usize>::new();
    for batch in pipelines.chunks(BATCH) {
        let roomy = thread::Builder::new().stack_size(64 << 20);
        let work = || compare(batch, &mut random, &folder);
        let fits = thread::scope(|scope| roomy.spawn_scoped(scope, work).unwrap().join().unwrap());
        for (name, fit) in fits {
            let kind = match &fit {
                Fit::Exact => "exact",
                Fit::Covered => "covered",
                Fit::Undecided => "undecided",
                Fit::Unsupported(why) if !why.contains("has no body") => "unsupported",
                Fit::Unsupported(fault) | Fit::Wrong(fault) => {
                    println!("{name}: {fault}");
                    "wrong"
                }
            };
            *counts.entry(kind).or_default() += 1;
        }
        println!("{} combinations: {counts:?}", counts.values().sum::<usize>());
    }
    fs::remove_dir_all(&folder).unwrap();
    assert!(!counts.contains_key("wrong"), "{counts:?}");
    // Refusing everything would agree with `std` too.
    let is_mostly_exact = counts["exact"] * 2 > counts.values().sum();
    assert!(is_mostly_exact || chosen.is_some_and(|chosen| chosen != "all"), "{counts:?}");
}

/// Each source and each adapter at least once, and some pairs.
fn sample(random: &mut Random) -> Vec<Pipeline> {
    let mut pipelines = Vec::new();
    for (adapter, source) in ADAPTERS.iter().zip(SOURCES.iter().cycle().skip(4)) {
        let pipeline = Pipeline::new(source, &[adapter]);
        pipelines.extend(pipeline.or_else(|| Pipeline::over_any(&[adapter], random)));
    }
    for _ in 0..SAMPLED_PAIRS {
        let pair = [random.pick(ADAPTERS), random.pick(ADAPTERS)];
        pipelines.extend(Pipeline::over_any(&pair, random));
    }
    pipelines
}

fn campaign(random: &mut Random) -> Vec<Pipeline> {
    let mut pipelines = Vec::from_iter(SOURCES.iter().filter_map(|it| Pipeline::new(it, &[])));
    for first in ADAPTERS {
        pipelines.extend(SOURCES.iter().filter_map(|source| Pipeline::new(source, &[first])));
        pipelines.extend(ADAPTERS.iter().filter_map(|it| Pipeline::over_any(&[first, it], random)));
    }
    pipelines
}

fn deep(random: &mut Random) -> Vec<Pipeline> {
    let pipeline = |_| {
        let adapters: Vec<_> =
            (0..3 + random.below(2)).map(|_| random.pick(&ADAPTERS[..WITH_SHORT_CUTS])).collect();
        Pipeline::over_any(&adapters, random)
    };
    (0..DEEP_PIPELINES).filter_map(pipeline).collect()
}

/// The worst fit of each pipeline under each of its consumers.
fn compare(pipelines: &[Pipeline], random: &mut Random, folder: &Path) -> Vec<(String, Fit)> {
    let mut source = include_str!("prelude.txt").to_owned();
    let mut trials = Vec::new();
    for (pipeline, it) in pipelines.iter().enumerate() {
        source += &it.text(&format!("pipeline{pipeline}"));
        for consumer in (0..it.consumers.len()).flat_map(|consumer| [consumer; INPUTS]) {
            let input = [6, 5, 4, 4, 4, 256].map(|limit| random.below(limit));
            trials.push(Trial { pipeline, consumer, input });
        }
    }
    let expected = native::run(&source, pipelines.len(), &trials, folder);

    source += "fn note(_: u8, _: usize) -> bool { true }\n";
    let input = Input::Text { name: "pipelines.rs".into(), source };
    let options = Options { edition: Some("2024".into()), ..Options::default() };
    let program = rustydl_lower::load(&input, &options).unwrap_or_else(|e| panic!("{e}")).remove(0);
    let (entries, tapped) = (program.entries(), Tapped::default());
    let combination = |(trials, expected): (&[Trial], &[trace::Trace])| {
        let Trial { pipeline, consumer, .. } = trials[0];
        let name = format!("pipeline{pipeline}");
        let entry = entries.iter().find(|entry| entry.name.as_str() == name).unwrap();
        let consumer = pipelines[pipeline].consumers[consumer];
        let function = program.function(entry).map_err(|why| why.construct);
        let fit = match function.and_then(|function| supported(function, consumer)) {
            Err(why) => Fit::Unsupported(why),
            Ok(function) => {
                let fit = |(trial, trace)| modelled::compare(tapped.copy(function), trial, trace);
                trials.iter().zip(expected).map(fit).max().unwrap()
            }
        };
        (format!("{}.{consumer}", pipelines[pipeline].name()), fit)
    };
    trials.chunks(INPUTS).zip(expected.chunks(INPUTS)).map(combination).collect()
}

/// The pipeline, if the verifier would accept it with this consumer alone.
fn supported(pipeline: Function, consumer: &str) -> Result<Function, String> {
    let mut callees = Vec::new();
    pipeline.body().map_err(|why| why.construct)?.walk(|part| {
        if let Some(Rust::Call(callee)) = part.as_rust()
            && (callee.item.as_str() == consumer || !callee.item.as_str().starts_with("by_"))
        {
            callees.push(callee);
        }
        true
    });
    let check = |callee| rustydl_lower::reachable(callee).map(drop).map_err(|why| why.construct);
    callees.into_iter().try_for_each(check).map(|()| pipeline)
}
