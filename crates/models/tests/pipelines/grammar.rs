//! The sources, adapters and consumers, and the text of a pipeline.

use rustydl_refute::Random;

/// What an iterator offers, or what an adapter or a consumer needs.
type Traits = u8;
const BACK: Traits = 1;
const EXACT: Traits = 2;
const BOTH: Traits = BACK | EXACT;
/// The items are `u8`.
const BYTES: Traits = 4;
/// The items are shared references to what is `Copy`.
const SHARED: Traits = 8;
const ALL: Traits = BOTH | BYTES | SHARED;

/// A name, the iterator, and its traits.
pub struct Source(&'static str, &'static str, Traits);

pub const SOURCES: &[Source] = &[
    Source("slice", "BYTES[..p.a as usize].iter()", BOTH | SHARED),
    Source("tags", "TAGS[..p.a as usize].iter()", BOTH | SHARED),
    Source("iter_mut", "owned[..p.a as usize].iter_mut()", BOTH),
    Source("vec", "BYTES[..p.a as usize].to_vec().into_iter()", BOTH | BYTES),
    Source("mapped_vec", "BYTES[..p.a as usize].to_vec().into_iter().map(traced)", BOTH | BYTES),
    Source("mapped_range", "(0..p.a).map(traced)", BOTH | BYTES),
    Source("range", "(1..p.a)", BOTH | BYTES),
    Source("borrowed_range", "(&mut range)", BOTH | BYTES),
    Source("borrowed_inclusive", "(&mut inclusive)", BOTH | BYTES),
    Source("range_from", "(255 - p.a..)", BYTES),
    Source("chunks", "BYTES[..p.a as usize].chunks(2)", EXACT),
    Source("repeat", "iter::repeat(Tag(1))", 0),
    Source("repeat_with", "iter::repeat_with(|| traced(p.a))", BYTES),
    Source("successors", "iter::successors(Some(p.a), |x| traced(*x).checked_sub(1))", BYTES),
    Source("from_fn", "iter::from_fn(|| gappy.step(false))", BYTES),
    Source("silent", "Silent(gappy, false)", BOTH | BYTES),
    Source("hinting", "Hinting(gappy, bit(p.bits, 6))", BOTH | BYTES),
    Source("measuring", "Measuring(gappy, bit(p.bits, 6))", BOTH | BYTES),
];

/// In the text, `IT` is the input, `N` a number and `TAG` the adapter's place.
pub struct Adapter {
    name: &'static str,
    text: &'static str,
    needs: Traits,
    keeps: Traits,
    gives: Traits,
    /// It goes backwards only over an exact length.
    measures: bool,
}

const fn adapter(name: &'static str, text: &'static str, keeps: Traits) -> Adapter {
    Adapter { name, text, needs: 0, keeps, gives: 0, measures: false }
}

impl Adapter {
    const fn needing(self, needs: Traits) -> Adapter {
        Adapter { needs, ..self }
    }

    const fn giving(self, gives: Traits) -> Adapter {
        Adapter { gives, ..self }
    }

    const fn measuring(self) -> Adapter {
        Adapter { measures: true, ..self }
    }

    fn applied(&self, input: Traits) -> Option<Traits> {
        let lost = if self.measures && input & EXACT == 0 { BACK } else { 0 };
        (input & self.needs == self.needs).then_some(input & self.keeps & !lost | self.gives)
    }
}

const ITEMS: Traits = BYTES | SHARED;

/// For so many adapters at the start of the list, `std` does more than go item by item.
pub const WITH_SHORT_CUTS: usize = 15;

pub const ADAPTERS: &[Adapter] = &[
    adapter("by_ref", "IT.by_ref()", ALL),
    adapter("rev", "IT.rev()", ALL).needing(BACK),
    adapter("enumerate", "IT.enumerate()", BOTH).measuring(),
    adapter("take", "IT.take(N)", ALL).measuring(),
    adapter("skip", "IT.skip(N)", ALL).measuring(),
    adapter("step_by", "IT.step_by(N + 1)", ALL).measuring(),
    adapter("zip", "IT.zip(0..p.b)", BOTH).measuring(),
    adapter("zip_mapped", "IT.zip((0..p.b).map(traced))", BOTH).measuring(),
    adapter("zipped", "iter::zip(&BYTES[..p.b as usize], IT)", BOTH).measuring(),
    adapter("zip_by_hand", "IT.zip(Hinting(steps(20, p.b, p), false))", BOTH).measuring(),
    adapter("chain", "IT.chain((0..p.b).map(traced))", BACK | BYTES).needing(BYTES),
    adapter("chained", "(0..p.b).chain(IT)", BACK | BYTES).needing(BYTES),
    adapter("copied", "IT.copied()", BOTH).needing(SHARED),
    adapter("cloned", "IT.cloned()", BOTH).needing(SHARED),
    adapter("peekable", "{ let mut it = IT.peekable(); if N > 1 { it.peek(); } it }", ITEMS),
    adapter("map", "IT.map(|x| seen(TAG, &x) as u8)", BOTH).giving(BYTES),
    adapter("map_shared", "IT.map(|x| &TAGS[seen(TAG, &x) % 5])", BOTH).giving(SHARED),
    adapter("map_harmless", "IT.map(|x| x)", ALL),
    adapter(
        "map_counting",
        "IT.map({ let mut n = 0u8; move |x| { n ^= 1; seen(TAG, &x) as u8 ^ n } })",
        BOTH,
    )
    .giving(BYTES),
    adapter("inspect", "IT.inspect(|x| say(TAG, x.code()))", ITEMS),
    adapter("filter", "IT.filter(|x| passes(TAG, x, p))", BACK | ITEMS),
    adapter("filter_map", "IT.filter_map(|x| passes(TAG, &x, p).then_some(x))", ITEMS),
    adapter("take_while", "IT.take_while(|x| passes(TAG, x, p))", ITEMS),
    adapter("skip_while", "IT.skip_while(|x| passes(TAG, x, p))", ITEMS),
    adapter("map_while", "IT.map_while(|x| passes(TAG, &x, p).then_some(x))", ITEMS),
    adapter("scan", "IT.scan(0u8, |n, x| { *n ^= 1; passes(TAG, &x, p).then_some(*n) })", 0)
        .giving(BYTES),
    adapter("flat_map", "IT.flat_map(|x| (0..seen(TAG, &x) as u8 % 3).map(traced))", 0)
        .giving(BYTES),
    adapter(
        "flat_map_by_hand",
        "IT.flat_map(|x| Hinting(steps(30, seen(TAG, &x) as u8 % 3, p), false))",
        0,
    )
    .giving(BYTES),
    adapter("flatten_options", "IT.map(|x| passes(TAG, &x, p).then_some(x)).flatten()", ITEMS),
    adapter("flatten_arrays", "IT.map(|x| [seen(TAG, &x) as u8; 2]).flatten()", 0).giving(BYTES),
];

/// The functions of the prelude.
const CONSUMERS: &[(Traits, &str)] = &[
    (0, "by_for by_next by_size_hint by_nth by_count by_last by_fold by_for_each by_reduce by_sum"),
    (0, "by_max_by_key by_min_by by_max_by by_any by_all by_find by_find_map by_position"),
    (0, "by_try_fold by_collect by_collect_options by_collect_text by_extend by_unzip"),
    (0, "by_partition by_eq"),
    (BACK, "by_next_back by_nth_back by_rfold by_rfind"),
    (EXACT, "by_len"),
    (BOTH, "by_rposition"),
];

pub struct Pipeline {
    source: &'static Source,
    adapters: Vec<&'static Adapter>,
    pub consumers: Vec<&'static str>,
}

impl Pipeline {
    /// With every consumer that fits. `None` if the adapters do not.
    pub fn new(source: &'static Source, adapters: &[&'static Adapter]) -> Option<Pipeline> {
        let traits = adapters.iter().try_fold(source.2, |traits, it| it.applied(traits))?;
        let fitting = CONSUMERS.iter().filter(|(needs, _)| traits & needs == *needs);
        let consumers = fitting.flat_map(|(_, names)| names.split(' ')).collect();
        Some(Pipeline { source, adapters: adapters.to_vec(), consumers })
    }

    /// Over some source that fits, if one does.
    pub fn over_any(adapters: &[&'static Adapter], random: &mut Random) -> Option<Pipeline> {
        let mut fitting: Vec<_> =
            SOURCES.iter().filter_map(|it| Pipeline::new(it, adapters)).collect();
        (!fitting.is_empty()).then(|| fitting.swap_remove(random.below(fitting.len())))
    }

    /// The adapters `first.second`, over each source that fits.
    pub fn named(names: &str) -> Vec<Pipeline> {
        let find = |name| ADAPTERS.iter().find(|it| it.name == name).expect("an adapter's name");
        let adapters: Vec<_> = names.split_terminator('.').map(find).collect();
        SOURCES.iter().filter_map(|source| Pipeline::new(source, &adapters)).collect()
    }

    pub fn name(&self) -> String {
        let adapters = self.adapters.iter().map(|adapter| adapter.name);
        [self.source.0].into_iter().chain(adapters).collect::<Vec<_>>().join(".")
    }

    /// A function that runs one of the consumers, and then shows what was borrowed.
    pub fn text(&self, name: &str) -> String {
        let Source(source, iterator, _) = self.source;
        let mut after = Vec::new();
        let mut text = format!("pub fn {name}(consumer: usize, p: Input) {{\n");
        text += match *source {
            "iter_mut" => "let mut owned = BYTES;\n",
            "borrowed_range" => {
                after.push("result(range.start); result(range.end);".to_owned());
                "let mut range = 1..p.a;\n"
            }
            "borrowed_inclusive" => {
                after.push("result(inclusive.start()); result(inclusive.end());".to_owned());
                after.push("result(inclusive.is_empty());".to_owned());
                "let mut inclusive = 1..=p.a;\n"
            }
            _ if iterator.contains("gappy") => "let mut gappy = steps(10, p.a, p);\n",
            _ => "",
        };
        text += &format!("let mut it0 = {iterator};\n");
        for (place, adapter) in (1..).zip(&self.adapters) {
            let input = format!("it{}", place - 1);
            let stage = adapter.text.replace("IT", &input).replace("TAG,", &format!("{place},"));
            let stage = stage.replace('N', &format!("p.n{}", 2 - place % 2));
            text += &format!("let mut it{place} = {stage};\n");
            after.extend((adapter.name == "by_ref").then(|| format!("rest({input});")));
        }
        text += "match consumer {\n";
        for (index, consumer) in self.consumers.iter().enumerate() {
            text += &format!("{index} => {consumer}(it{}, p),\n", self.adapters.len());
        }
        after.reverse();
        format!("{text}_ => {{}}\n}}\n{}\n}}\n", after.join("\n"))
    }
}
