//! The code that is added to a crate. Each piece is one line, so that no line of the user's moves.
//!
//! The pieces are impls, which need no path to be found: a private item is named only beside itself.

use rustydl_logic::{AdtKind, Ty, TyKind};

use crate::inputs::Batch;
use crate::native::{DataType, RUNTIME, Site, Support, identifier};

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
    // A signature can keep a `&mut` borrowed for ever, and a field can be private.
    let mut texts = vec![caller(number, batch, true), caller(number, batch, false)];
    texts.dedup();
    Piece { site: batch.call.site.clone(), texts, case: Some(number) }
}

fn caller(number: usize, Batch { function, call, .. }: &Batch, looks_again: bool) -> String {
    let (mut before, mut arguments, mut after, mut closing) =
        (String::new(), String::new(), String::new(), String::new());
    for (at, param) in function.params.iter().enumerate() {
        let (name, kept) = (format!("__{at}"), format!("__kept{at}"));
        let is_lent = looks_again && matches!(param.ty.written(), TyKind::Mut(_));
        let ty = call.params.as_ref().map_or(if is_lent { "&mut _" } else { "_" }, |it| &it[at]);
        let lending = (looks_again && hides_mut(param.ty) && call.params.is_some())
            .then(|| lend(&name, &kept, param.ty, 0))
            .flatten();
        if is_formatter(param.ty) {
            before += &format!(
                "{RUNTIME}::with_formatter(__in, {RUNTIME}::std::boxed::Box::new(|__in, {name}| {{"
            );
            closing += "}));";
        } else {
            if lending.is_some() {
                before +=
                    &format!("let mut {kept}: {ty} = {RUNTIME}::Get::get(&mut __in.clone());");
            }
            before += &format!("let mut {name}: {ty} = {RUNTIME}::Get::get(__in);");
        }
        arguments += &format!("{}{name},", if is_lent { "&mut *" } else { "" });
        after += &match lending {
            _ if is_lent => format!("{RUNTIME}::Put::put(&*{name}, __out);"),
            Some(statements) => {
                before += &statements;
                format!("{RUNTIME}::Put::put(&{kept}, __out);")
            }
            None => "__out.unknown();".to_owned(),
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

/// Whether a call consumes the `&mut`s in an argument of this type.
pub(crate) fn hides_mut(ty: Ty) -> bool {
    ty.holds_mut() && ty.referent().is_none()
}

/// Statements that point each `&mut` in the place `given` to where its twin in `kept` points.
fn lend(given: &str, kept: &str, ty: Ty, depth: u32) -> Option<String> {
    const MAX_DEPTH: u32 = 6;
    let (inner_given, inner_kept) = (format!("__given{depth}"), format!("__twin{depth}"));
    let inner =
        |of: Ty| lend(&format!("(*{inner_given})"), &format!("(*{inner_kept})"), of, depth + 1);
    let fields = |names: Vec<String>| {
        let typed = names.iter().zip(ty.fields(0)?);
        typed
            .map(|(it, &of)| lend(&format!("{given}.{it}"), &format!("{kept}.{it}"), of, depth + 1))
            .collect()
    };
    let each = |of: Ty| {
        let pairs = format!("{given}.iter_mut().zip({kept}.iter_mut())");
        Some(format!("for ({inner_given}, {inner_kept}) in {pairs} {{ {} }}", inner(of)?))
    };
    match ty.written() {
        _ if !ty.holds_mut() => Some(String::new()),
        _ if depth > MAX_DEPTH => None,
        TyKind::Shared(_) => Some(String::new()),
        TyKind::Mut(_) => Some(format!("{given} = &mut *{kept};")),
        TyKind::Box(of) => lend(&format!("(*{given})"), &format!("(*{kept})"), *of, depth + 1),
        TyKind::Array(of, _) | TyKind::Vec(of) => each(*of),
        TyKind::Adt(adt) if adt.path.as_str() == "Option" => each(*ty.fields(1)?.first()?),
        TyKind::Tuple(of) => fields((0..of.len()).map(|at| at.to_string()).collect()),
        TyKind::Adt(adt) if adt.kind == AdtKind::Struct => {
            fields(adt.variants()[0].field_names.iter().map(|it| identifier(it)).collect())
        }
        _ => None,
    }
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
