//! The names that users see and that saved proofs refer to. No two things share one.

use rustc_hash::{FxHashMap, FxHashSet};
use rustydl_logic::Name;

use super::Lowerer;
use crate::crates::Crate;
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
        let names = || self.names[index].get_or_init(|| self.distinct_names(krate));
        let inner =
            def.name().starts_with('{').then(|| self.crates().enclosing_item(def)).flatten();
        let local = match inner {
            _ if krate.dump.role == Role::Models => None,
            Some(item) => names()
                .get(item)
                .map(|name| Name::new(&format!("{name}{}", &def.path()[item.path().len()..]))),
            None => names().get(def).copied(),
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

    /// Those with a body have the first claim to a name, and then the members of traits without one.
    fn distinct_names(&self, krate: &Crate) -> FxHashMap<DefId, Name> {
        let crates = self.crates();
        let is_declared_only = |def: &&DefId| {
            def.root() == krate.root.root()
                && crates.body_text(def).is_none()
                && crates.declaring_trait(def).is_some()
        };
        let mut declared: Vec<&DefId> = crates.items().filter(is_declared_only).collect();
        declared.retain(|def| !matches!(crates.kind(def), Some(ItemKind::Alias { .. })));
        declared.sort();
        let (mut uses, mut taken) = (FxHashMap::<String, usize>::default(), FxHashSet::default());
        let name = |def: &DefId| {
            let plain = self.path_name(def);
            let uses = uses.entry(plain.clone()).or_default();
            loop {
                let name = Name::new(&numbered(&plain, *uses));
                *uses += 1;
                if taken.insert(name) {
                    return (def.clone(), name);
                }
            }
        };
        krate
            .bodies
            .iter()
            .filter(|def| !def.name().starts_with('{'))
            .chain(declared)
            .map(name)
            .collect()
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

    /// The name of a constant of a trait whose impl is not known. The logic knows it by nothing else.
    pub(super) fn symbol_name(&self, constant: &Instance) -> String {
        let owner = constant.args.iter().find_map(Type::parameter_owner);
        let item = match self.crates().crate_of(&constant.def) {
            None if !constant.def.is_std() => format!("::{}", constant.def.path()),
            _ => self.item_name(&constant.def).to_string(),
        };
        applied(&item, &constant.args, |arg| self.name_beside(arg, owner))
    }

    pub fn type_name(&self, ty: &Type) -> String {
        self.name_beside(ty, None)
    }

    /// With an `owner`, the name is part of one by which the logic identifies something, and differs
    /// from those of the owner's generic parameters.
    fn name_beside(&self, ty: &Type, owner: Option<&DefId>) -> String {
        let name = |ty: &Type| self.name_beside(ty, owner);
        match ty.parts() {
            (Head::Tuple, [single]) => format!("({},)", name(single)),
            (Head::Tuple, fields) => {
                format!("({})", fields.iter().map(name).collect::<Vec<_>>().join(", "))
            }
            (Head::Array, [element, length]) => format!("[{}; {}]", name(element), name(length)),
            (Head::Slice, [element]) => format!("[{}]", name(element)),
            (Head::Ref, [target]) => format!("&{}", name(target)),
            (Head::RefMut, [target]) => format!("&mut {}", name(target)),
            (Head::Vec, args) => applied(self.built_in_name("std::vec::Vec"), args, name),
            (Head::Box, args) => applied(self.built_in_name("std::boxed::Box"), args, name),
            (Head::Adt(def), args) => applied(&self.adt_name(def, owner), args, name),
            (Head::Closure(def), args) => applied(&self.item_name(def), args, name),
            (Head::FnItem(def), args)
                if owner.is_some() && self.crates().crate_of(def).is_none() =>
            {
                applied(&format!("fn ::{}", def.path()), args, name)
            }
            (Head::FnItem(def), args) => {
                applied(&format!("fn {}", self.item_name(def)), args, name)
            }
            (Head::Associated(def), [subject, rest @ ..]) => {
                let name = |part: &Type| self.name_beside(part, ty.parameter_owner());
                format!(
                    "<{} as {}>::{}",
                    name(subject),
                    applied(&self.trait_name(def), rest, name),
                    def.name()
                )
            }
            (Head::Param { owner, index, name }, _) => {
                let earlier = self.crates().params(owner)[..*index]
                    .iter()
                    .filter(|param| param.name == *name);
                let is_taken = Type::primitive(name).is_some() || **name == *"Opaque";
                numbered(name, earlier.count() + usize::from(is_taken))
            }
            _ => ty.to_string(),
        }
    }

    /// The trait of an associated type. Its bare name will do unless a namesake has such a type too.
    fn trait_name(&self, member: &DefId) -> String {
        self.trait_names.get(member, || {
            let crates = self.crates();
            let of_trait =
                crates.container(member).cloned().unwrap_or(DefId::known(member.parent_path()));
            let is_rival = |other: &DefId| {
                other.name() == member.name()
                    && other != member
                    && DefId::known(other.parent_path()).name() == of_trait.name()
                    && (other.parent_path() != of_trait.path()
                        || crates.container(other) != Some(&of_trait))
            };
            match self.crates().crate_of(member) {
                _ if !self.crates().items().any(is_rival) => of_trait.name().to_owned(),
                Some(krate) => self.full_path(&of_trait, krate),
                None => format!("::{}", of_trait.path()),
            }
        })
    }

    fn full_path(&self, def: &DefId, krate: &Crate) -> String {
        // What `mod f` holds has the same path as what `fn f` holds.
        let is_earlier_namesake = |other: &&DefId| {
            other.path() == def.path()
                && *other < def
                && !matches!(self.crates().kind(other), Some(ItemKind::Fn { .. } | ItemKind::Const))
        };
        let earlier =
            self.namesakes.get(def, || self.crates().items().filter(is_earlier_namesake).count());
        let mut path = def.segments().collect::<Vec<_>>().join("::");
        // rustc's own paths have `#` before such a number.
        if earlier > 0 {
            path += &format!("@{}", earlier + 1);
        }
        match krate.dump.role {
            Role::User => format!("crate::{path}"),
            Role::Models => format!("std::{path}"),
            Role::Contracts | Role::Dependency => format!("::{}::{path}", krate.dump.name),
        }
    }

    fn is_users(&self, def: &DefId) -> bool {
        self.crates().crate_of(def).is_some_and(|krate| krate.dump.role == Role::User)
    }

    fn built_in_name(&self, path: &'static str) -> &'static str {
        let bare = path.rsplit("::").next().unwrap_or(path);
        if self.crates().types_named(bare).iter().any(|def| self.is_users(def)) {
            path
        } else {
            bare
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
    fn adt_name(&self, def: &DefId, owner: Option<&DefId>) -> String {
        let (crates, name, is_own) = (self.crates(), def.name(), self.is_users(def));
        let Some(krate) = crates.crate_of(def) else { return def.path().to_owned() };
        let is_parameter = owner
            .is_some_and(|owner| crates.params(owner).iter().any(|param| *param.name == *name));
        // A union is opaque like a parameter, and so known by its name alone.
        let is_union = !matches!(crates.kind(def), Some(ItemKind::Adt { .. }));
        let is_reserved =
            Type::primitive(name).is_some() || !is_own && matches!(name, "Vec" | "Box");
        let is_misleading = is_parameter || is_union || is_reserved;
        let mut rivals = crates.types_named(name).iter().filter(|other| *other != def);
        if !is_misleading && !rivals.any(|rival| self.is_users(rival) || !is_own) {
            return name.to_owned();
        }
        let path = self.full_path(def, krate);
        let short = path
            .strip_prefix("crate::")
            .filter(|short| !is_misleading && !short.starts_with("std::"));
        short.unwrap_or(&path).to_owned()
    }
}

/// `name` for the first of several namesakes, and then `name#2` and so on.
fn numbered(name: &str, earlier: usize) -> String {
    if earlier == 0 { name.to_owned() } else { format!("{name}#{}", earlier + 1) }
}

fn applied(name: &str, args: &[Type], show: impl Fn(&Type) -> String) -> String {
    if args.is_empty() {
        name.to_owned()
    } else {
        format!("{name}<{}>", args.iter().map(show).collect::<Vec<_>>().join(", "))
    }
}
