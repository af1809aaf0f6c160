//! The code that is added to a crate. Each piece is one line, so that no line of the user's moves.
//!
//! The pieces are impls, which need no path to be found: a private item is named only beside itself.

use rustydl_front::native::{DataType, RUNTIME, Site, Support};
use rustydl_logic::{Ty, TyKind};

use crate::inputs::Batch;

/// The type whose impls are the cases.
const CASES: &str = "__RustydlCases";

#[derive(Clone)]
pub(crate) struct Piece {
    pub site: Site,
    /// The first is tried first, and each that rustc rejects is removed.
    pub texts: Vec<String>,
    /// Its number, if it calls a function.
    pub case: Option<usize>,
}

pub(crate) fn supporting(support: &Support) -> Vec<Piece> {
    let piece = |site: &Site, text| Piece { site: site.clone(), texts: vec![text], case: None };
    match support {
        Support::Item(site, text) => vec![piece(site, text.clone())],
        Support::Data(data) => [reader(data), writer(data)].map(|it| piece(&data.site, it)).into(),
    }
}

fn reader(DataType { generics, ty, variants, .. }: &DataType) -> String {
    let counts: String = variants.iter().map(|(_, fields)| format!("{},", fields.len())).collect();
    let arm = |(number, (path, fields)): (usize, &(String, Vec<String>))| {
        let fields: String =
            fields.iter().map(|it| format!("{it}: {RUNTIME}::Get::get(__in),")).collect();
        format!("{number} => {path} {{ {fields} }},")
    };
    let arms: String = variants.iter().enumerate().map(arm).collect();
    format!(
        "impl<{generics}> {RUNTIME}::Get for {ty} {{ fn get(__in: &mut {RUNTIME}::Reader) -> Self {{ \
         match __in.variant(&[{counts}]) {{ {arms} _ => {RUNTIME}::unbuildable::<Self>() }} }} }}"
    )
}

fn writer(DataType { generics, ty, variants, .. }: &DataType) -> String {
    let arm = |(number, (path, fields)): (usize, &(String, Vec<String>))| {
        let bound: String =
            (0..).zip(fields).map(|(at, it)| format!("{it}: ref __{at},")).collect();
        let parts: String = (0..fields.len()).map(|at| format!("&__{at},")).collect();
        format!("{path} {{ {bound} }} => __out.data({number}, &[{parts}]),")
    };
    let arms: String = variants.iter().enumerate().map(arm).collect();
    format!(
        "impl<{generics}> {RUNTIME}::Put for {ty} {{ \
         fn put(&self, __out: &mut {RUNTIME}::Writer) {{ match *self {{ {arms} }} }} }}"
    )
}

pub(crate) fn case(number: usize, batch: &Batch) -> Piece {
    // A signature can keep a `&mut` borrowed for ever, and then nothing can look at it again.
    let mut texts = vec![caller(number, batch, true), caller(number, batch, false)];
    texts.dedup();
    Piece { site: batch.call.site.clone(), texts, case: Some(number) }
}

fn caller(number: usize, Batch { function, call, .. }: &Batch, looks_again: bool) -> String {
    let (mut before, mut arguments, mut after, mut closing) =
        (String::new(), String::new(), String::new(), String::new());
    for (at, param) in function.params.iter().enumerate() {
        let is_lent = looks_again && matches!(param.ty.written(), TyKind::Mut(_));
        if is_formatter(param.ty) {
            before += &format!(
                "{RUNTIME}::with_formatter(__in, {RUNTIME}::std::boxed::Box::new(|__in, __{at}| {{"
            );
            closing += "}));";
        } else {
            let ty =
                call.params.as_ref().map_or(if is_lent { "&mut _" } else { "_" }, |it| &it[at]);
            before += &format!("let __{at}: {ty} = {RUNTIME}::Get::get(__in);");
        }
        arguments += &format!("{}__{at},", if is_lent { "&mut *" } else { "" });
        after += &match is_lent {
            true => format!("{RUNTIME}::Put::put(&*__{at}, __out);"),
            false => "__out.unknown();".to_owned(),
        };
    }
    format!(
        "impl {RUNTIME}::Case<{number}> for crate::{CASES} {{ \
         fn run(__in: &mut {RUNTIME}::Reader, __out: &mut {RUNTIME}::Writer) {{ {} {before} \
         {RUNTIME}::call(__out, {RUNTIME}::std::boxed::Box::new(|__out| {{ \
         let __result = {}({arguments}); {RUNTIME}::Put::put(&__result, __out); \
         {RUNTIME}::std::mem::forget(__result); }})); {after} {closing} }} }}",
        call.imports, call.callee
    )
}

fn is_formatter(ty: Ty) -> bool {
    matches!(ty.written(), TyKind::Mut(of)
        if matches!(of.written(), TyKind::Adt(adt) if adt.path.as_str() == "std::fmt::Formatter"))
}

/// Goes into the root, and takes the place of any `main` of the user's.
pub(crate) fn entry_point(cases: impl Iterator<Item = usize>) -> String {
    let case = |number| format!("({number}, <{CASES} as {RUNTIME}::Case<{number}>>::run),");
    let cases: String = cases.map(case).collect();
    format!(
        "pub struct {CASES}; #[rustc_main] fn __rustydl_main() {{ {RUNTIME}::serve(&[{cases}]) }}"
    )
}
