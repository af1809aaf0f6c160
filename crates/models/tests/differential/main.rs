//! Runs each probe twice on generated inputs: natively with the real `std`, and lowered with the
//! models in the verifier's interpreter. Results and panics must agree.

#![allow(clippy::all, reason = "the probes call what they call on purpose")]

mod samples;

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::thread;

use rustydl_logic::Function;
use rustydl_lower::driver::{Input as Source, Options};
use rustydl_refute::{Ending, Input, Machine, Random, Run, Value, Verdict};
use samples::{Observed, Sample};

const ROUNDS: usize = 300;
const STEPS: u64 = 1_000_000;

/// The arguments, and the result unless the probe panicked.
type Trial = (Vec<Value>, Option<Value>);
type Probe = (&'static str, fn(&mut Random) -> Trial);

/// How the verifier reads `probes!`.
const AS_FUNCTIONS: &str = "macro_rules! probes {
    ($($name:ident $params:tt = $value:expr;)*) => {
        $(pub fn $name $params -> impl Sized + use<> { $value })*
    };
}";

macro_rules! probes {
    ($($name:ident($($($word:ident)+: $ty:ty),*) = $value:expr;)*) => {
        #[allow(unused_mut, unused_variables, reason = "some probes take no arguments")]
        const PROBES: &[Probe] = &[$((stringify!($name), |random| {
            let mut arguments = Vec::new();
            $(let $($word)+ = draw::<$ty>(random, &mut arguments);)*
            (arguments, quietly(move || ($value).observed()))
        })),*];
    };
}

fn draw<T: Sample + Observed>(random: &mut Random, arguments: &mut Vec<Value>) -> T {
    let sample = T::sample(random);
    arguments.push(sample.observed());
    sample
}

/// The result of `work`, unless it panics, which is then not printed.
fn quietly(work: impl FnOnce() -> Value) -> Option<Value> {
    static HOOK: Once = Once::new();
    thread_local!(static IS_QUIET: Cell<bool> = const { Cell::new(false) });
    HOOK.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_QUIET.get() {
                print(info)
            }
        }));
    });
    IS_QUIET.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_QUIET.set(false);
    result.ok()
}

macro_rules! suites {
    ($($name:ident $file:literal { $($types:item)* })*) => {$(
        mod $name {
            use super::*;

            $($types)*
            include!($file);

            #[test]
            fn models_agree_with_std() {
                check(PROBES, &[stringify!($($types)*), include_str!($file)].concat());
            }
        }
    )*};
}

include!("probes/prelude.rs");
suites! {
    values "probes/values.rs" {}
    sequences "probes/sequences.rs" {}
    iterators "probes/iterators.rs" {}
    impls "probes/impls.rs" {}
    text "probes/text.rs" {}
    bytes "probes/integers.rs" { type T = u8; type S = i8; type U = u8; }
    signed_bytes "probes/integers.rs" { type T = i8; type S = i16; type U = u16; }
    words "probes/integers.rs" { type T = i32; type S = i32; type U = u32; }
    sizes "probes/integers.rs" { type T = usize; type S = isize; type U = usize; }
    widest "probes/integers.rs" { type T = i128; type S = i128; type U = u128; }
}

fn check(probes: &[Probe], text: &str) {
    let source = [AS_FUNCTIONS, include_str!("probes/prelude.rs"), text].concat();
    let input = Source::Text { name: "probes.rs".into(), source };
    let options = Options { edition: Some("2024".into()), ..Options::default() };
    let run = || {
        let program =
            rustydl_lower::load(&input, &options).unwrap_or_else(|e| panic!("{e}")).remove(0);
        let entries = program.entries();
        let fault = |probe: &Probe| {
            let entry =
                entries.iter().find(|entry| entry.name.as_str() == probe.0).expect("it is defined");
            let function = program
                .function(entry)
                .and_then(|function| rustydl_lower::reachable(function).map(|_| function));
            let fault = function.map_or_else(|why| Some(why.construct), |f| disagreement(f, probe));
            fault.map(|fault| format!("{}: {fault}", probe.0))
        };
        probes.iter().filter_map(fault).collect::<Vec<_>>()
    };
    let roomy = thread::Builder::new().stack_size(64 << 20);
    let faults = thread::scope(|scope| roomy.spawn_scoped(scope, run).unwrap().join().unwrap());
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn disagreement(function: Function, (_, trial): &Probe) -> Option<String> {
    let mut random = Random::new(1);
    let mut has_returned = false;
    for _ in 0..ROUNDS {
        let (arguments, expected) = trial(&mut random);
        let mut machine = Machine::new(STEPS, Default::default());
        let run = rustydl_refute::run(&mut machine, function, &Input(arguments.clone()));
        let agrees = match (&run.ending, &expected) {
            (Ending::Returned(result, _), Some(expected)) => {
                result == expected && run.verdict == Verdict::Passed
            }
            (ending, expected) => *ending == Ending::Panicked && expected.is_none(),
        };
        if !agrees {
            let Run { verdict, ending, .. } = run;
            return Some(format!("on {arguments:?}, {expected:?} became {ending:?} ({verdict:?})"));
        }
        has_returned |= expected.is_some();
    }
    (!has_returned).then(|| "it always panics".to_owned())
}
