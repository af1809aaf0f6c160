//! The names that users see and that saved proofs refer to. No two things share one.

use rustc_hash::FxHashMap;
use rustydl_logic::Name;

use super::Lowerer;
use crate::driver::Role;
use crate::items::ItemKind;
use crate::resolve::Instance;
use crate::types::{DefId, Head, Type};

impl Lowerer {
    /// `module::Type::method` or `<Type as Trait>::method`. The name of a function of another
    /// crate starts with `::` and that crate's name.
    pub fn item_name(&self, def: &DefId) -> Name {
        let Some(index) =
            self.crates().all.iter().position(|krate| krate.root.root() == def.root())
        else {
            return Name::new(&format!("::{def}"));
        };
        let krate = &self.crates().all[index];
        let local = match krate.dump.role {
            Role::Models => None,
            _ => self.names[index]
                .get_or_init(|| self.distinct_names(&krate.bodies))
                .get(def)
                .copied(),
        };
        let local = local.unwrap_or_else(|| Name::new(&self.path_name(def)));
        match krate.dump.role {
            Role::User => local,
            Role::Models => Name::new(&format!("::std::{local}")),
            Role::Contracts | Role::Dependency => {
                Name::new(&format!("::{}::{local}", krate.dump.name))
            }
        }
    }

    fn distinct_names(&self, bodies: &[DefId]) -> FxHashMap<DefId, Name> {
        let mut uses: FxHashMap<String, u32> = FxHashMap::default();
        let name = |def: &DefId| {
            let name = self.path_name(def);
            let uses = uses.entry(name.clone()).and_modify(|uses| *uses += 1).or_insert(1);
            (def.clone(), Name::new(&if *uses == 1 { name } else { format!("{name}#{uses}") }))
        };
        bodies.iter().filter(|def| !def.name().starts_with('{')).map(name).collect()
    }

    fn path_name(&self, def: &DefId) -> String {
        if def.name().starts_with("__rustydl_extern_")
            && let Ok(body) = self.crates().body(def)
            && let Some(callee) = crate::spec::specified_function(body)
            && let Head::FnItem(meant) = body.types[body[callee].ty.0].head()
        {
            let path = meant.to_string();
            let inside = path.split_once("::").filter(|_| meant.is_std());
            return inside.map_or(path.clone(), |(_, inside)| format!("std::{inside}"));
        }
        if (def.name().starts_with('{')
            || def.path().contains("{impl#") && self.crates().container(def).is_none())
            && let Some(item) = self.crates().enclosing_item(&DefId::known(def.parent_path()))
        {
            return format!("{}{}", self.path_name(item), &def.path()[item.path().len()..]);
        }
        let segments = def.segments().filter(|segment| !segment.starts_with("{impl#"));
        let mut segments: Vec<String> = segments.map(|segment| segment.replace("r#", "")).collect();
        if let Some(of_impl) = self.crates().container(def)
            && let Some(ItemKind::Impl { of_trait, self_ty, .. }) = self.crates().kind(of_impl)
        {
            let scope = self.resolver.at_own_params(of_impl);
            let subject = self.resolver.ty(self_ty, &scope);
            let holder = match (of_trait, subject.parts()) {
                (Some(bound), _) => format!(
                    "<{subject} as {}>",
                    applied(
                        bound.of_trait.name(),
                        &self.resolver.types(&bound.args, &scope),
                        Type::to_string
                    )
                ),
                (None, (Head::Adt(adt), args))
                    if args.iter().all(|arg| matches!(arg.head(), Head::Param { .. })) =>
                {
                    adt.name().to_owned()
                }
                (None, _) => subject.to_string(),
            };
            segments.insert(segments.len() - 1, holder);
        }
        segments.join("::")
    }

    pub fn instance_name(&self, instance: &Instance) -> String {
        applied(&self.item_name(&instance.def), &instance.args, |arg| self.type_name(arg))
    }

    pub fn type_name(&self, ty: &Type) -> String {
        let name = |ty: &Type| self.type_name(ty);
        match ty.parts() {
            (Head::Tuple, [single]) => format!("({},)", name(single)),
            (Head::Tuple, fields) => {
                format!("({})", fields.iter().map(name).collect::<Vec<_>>().join(", "))
            }
            (Head::Array, [element, length]) => format!("[{}; {}]", name(element), name(length)),
            (Head::Slice, [element]) => format!("[{}]", name(element)),
            (Head::Ref, [target]) => format!("&{}", name(target)),
            (Head::RefMut, [target]) => format!("&mut {}", name(target)),
            (Head::Vec, args) => applied("Vec", args, name),
            (Head::Box, args) => applied("Box", args, name),
            (Head::Adt(def), args) => applied(&self.adt_name(def), args, name),
            (Head::Closure(def), args) => self.instance_name(&Instance::new(def, args)),
            (Head::FnItem(def), args) => {
                format!("fn {}", self.instance_name(&Instance::new(def, args)))
            }
            (Head::Associated(def), [subject, rest @ ..]) => {
                let of_trait = DefId::known(def.parent_path());
                format!(
                    "<{} as {}>::{}",
                    name(subject),
                    applied(of_trait.name(), rest, name),
                    def.name()
                )
            }
            (Head::Param { owner, index, name }, _) => {
                match self.crates().params(owner)[..*index]
                    .iter()
                    .filter(|param| param.name == *name)
                    .count()
                {
                    0 => name.to_string(),
                    earlier => format!("{name}#{}", earlier + 1),
                }
            }
            _ => ty.to_string(),
        }
    }

    /// The path by which the root of the user's crate can name a type, if any can.
    pub(super) fn adt_path(&self, def: &DefId) -> String {
        match (self.crates().crate_of(def).map(|krate| krate.dump.role), def.name()) {
            (Some(Role::Models), name @ ("Option" | "Result" | "String")) => name.to_owned(),
            (Some(Role::Models), name) => {
                format!("std::{}::{name}", def.segments().next().unwrap_or_default())
            }
            (Some(Role::User), _) if !def.path().contains('{') => {
                def.segments().collect::<Vec<_>>().join("::")
            }
            (Some(Role::User), name) => name.to_owned(),
            _ => def.to_string(),
        }
    }

    /// The bare name where that is enough; the user's own type has the first claim to it.
    fn adt_name(&self, def: &DefId) -> String {
        let is_own = |def: &DefId| {
            self.crates().crate_of(def).is_some_and(|krate| krate.dump.role == Role::User)
        };
        let mut rivals = self.crates().types_named(def.name()).iter().filter(|other| *other != def);
        if !rivals.any(|rival| is_own(rival) || !is_own(def)) {
            return def.name().to_owned();
        }
        let path = def.segments().collect::<Vec<_>>().join("::");
        match def.crate_name() {
            _ if is_own(def) => path,
            _ if def.is_model() => format!("std::{path}"),
            krate => format!("::{krate}::{path}"),
        }
    }
}

fn applied(name: &str, args: &[Type], show: impl Fn(&Type) -> String) -> String {
    if args.is_empty() {
        name.to_owned()
    } else {
        format!("{name}<{}>", args.iter().map(show).collect::<Vec<_>>().join(", "))
    }
}
