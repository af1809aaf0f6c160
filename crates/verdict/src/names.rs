//! The names by which users mean functions.

use crate::project::{LoadError, Project};
use crate::target::Target;

impl Project {
    /// The one function that `name` means. Its whole path wins over the tails of others.
    pub fn target(&self, name: &str) -> Result<&Target, LoadError> {
        let found: Vec<&Target> = self.targets().iter().filter(|t| t.is_called(name)).collect();
        match (found.iter().find(|target| target.name() == name), &found[..]) {
            (Some(target), _) | (None, [target]) => Ok(target),
            (None, []) => Err(self.no_such_function(name)),
            _ => {
                let names: Vec<_> = found.iter().map(|t| format!("`{}`", t.name())).collect();
                Err(format!("`{name}` could mean {}", names.join(" or ")).into())
            }
        }
    }

    pub fn no_such_function(&self, name: &str) -> LoadError {
        let last = |path: &str| path.rsplit("::").next().unwrap_or_default().to_owned();
        let distance = |target: &&Target| strsim::osa_distance(&last(target.name()), &last(name));
        let nearest = self.targets().iter().min_by_key(distance);
        let advice = (nearest.filter(|target| distance(target) <= last(name).len().div_ceil(3)))
            .map_or(String::new(), |target| format!("; did you mean `{}`?", target.name()));
        format!("{} has no function `{name}`{advice}", self.title()).into()
    }
}

/// Whether `name` is the path or a tail of it. `name` may leave out generic arguments, and write
/// `<Type as Trait>::method` as `Type::method` or `Trait::method`.
pub fn names(name: &str, path: &str) -> bool {
    let name = name.trim_start_matches("crate::");
    let is_tail = |path: &str| {
        path.strip_suffix(name).is_some_and(|head| head.is_empty() || head.ends_with("::"))
    };
    let qualified = path.rsplit_once(">::").and_then(|(head, method)| {
        let (module, inside) = head
            .split_once('<')
            .filter(|(module, _)| module.is_empty() || module.ends_with("::"))?;
        let (ty, of_trait) = inside.rsplit_once(" as ")?;
        Some([ty, of_trait].map(|owner| format!("{module}{owner}::{method}")))
    });
    let mut spellings = qualified.iter().flatten().map(String::as_str).chain([path]);
    spellings.any(|path| is_tail(path) || is_tail(&without_arguments(path)))
}

fn without_arguments(path: &str) -> String {
    let mut depth = 0;
    let is_outside = |character: &char| {
        depth += i32::from(*character == '<');
        let is_outside = depth == 0;
        depth -= i32::from(*character == '>');
        is_outside
    };
    path.chars().filter(is_outside).collect::<String>().replace("::::", "::")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_a_whole_tail() {
        for name in ["push", "Stack::push", "Stack<T>::push", "crate::stack::Stack::push"] {
            assert!(names(name, "stack::Stack<T>::push"), "{name}");
        }
        for name in ["ush", "stack", "ack::push", "Queue::push", ""] {
            assert!(!names(name, "stack::Stack<T>::push"), "{name}");
        }
    }

    #[test]
    fn a_method_of_an_impl_goes_by_its_type_or_its_trait() {
        for name in ["from", "Pair::from", "From::from", "<Pair<T> as From<u8>>::from"] {
            assert!(names(name, "<Pair<T> as From<u8>>::from"), "{name}");
        }
        assert!(!names("u8::from", "<Pair<T> as From<u8>>::from"));
    }
}
