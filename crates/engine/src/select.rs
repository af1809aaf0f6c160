//! Which of a project's functions a run takes.

use std::str::FromStr;

use rustydl_verdict::{LoadError, Project, Target};

#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// Also the functions without a contract.
    pub all: bool,
    /// If there are any, only the functions whose paths end with one of them.
    pub names: Vec<String>,
    pub shard: Option<Shard>,
}

/// Every `count`-th function, starting with the one at `index`.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        let numbers = text.split_once('/').and_then(|(k, n)| k.parse().ok().zip(n.parse().ok()));
        match numbers {
            Some((k, count)) if (1..=count).contains(&k) => Ok(Shard { index: k - 1, count }),
            _ => Err("expected K/N with K from 1 to N, as in 2/4"),
        }
    }
}

impl Selection {
    /// The chosen functions in source order. Only a shard can be empty.
    pub fn targets(&self, project: &Project) -> Result<Vec<Target>, LoadError> {
        let targets = project.targets();
        if targets.is_empty() {
            return Err(format!("nothing to verify: {} has no functions", project.title()).into());
        }
        let is_unknown = |name: &&String| !targets.iter().any(|target| target.is_called(name));
        if let Some(name) = self.names.iter().find(is_unknown) {
            return Err(project.no_such_function(name));
        }
        let takes_all = self.all || !targets.iter().any(Target::is_annotated);
        let chosen = targets.iter().filter(|target| match &self.names[..] {
            [] => takes_all || target.is_annotated(),
            names => names.iter().any(|name| target.is_called(name)),
        });
        let Shard { index, count } = self.shard.unwrap_or(Shard { index: 0, count: 1 });
        Ok(chosen.skip(index).step_by(count).cloned().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_count_from_one() {
        assert!("1/1".parse::<Shard>().is_ok() && "4/4".parse::<Shard>().is_ok());
        for wrong in ["0/4", "5/4", "1/0", "1", "a/b", "-1/2"] {
            assert!(wrong.parse::<Shard>().is_err(), "{wrong}");
        }
    }
}
