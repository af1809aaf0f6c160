//! Prints the bodies of a large crate in several runs. The compiler holds all that it prints in
//! memory, which comes to nearly 2 KB for each token.

use super::numbers::link_constants;
use super::stubs::{Fate, Stubs};
use super::{Blanking, Sources, Trees};

/// How many tokens of functions one run prints.
pub(crate) const LARGEST_PART: usize = 300_000;

impl Sources<'_> {
    /// The compiler has accepted these sources. `None` also if one run is enough.
    pub fn in_parts(&self, largest: usize) -> Option<Trees> {
        // A token takes a byte at least.
        if self.files.iter().map(|file| file.content.len()).sum::<usize>() <= largest {
            return None;
        }
        let outlines = self.outlines();
        let functions = outlines.iter().flatten().flat_map(|outline| outline.plain_functions());
        let size: usize = functions.map(|function| function.item.len()).sum();
        let count = Some(size.div_ceil(largest)).filter(|&count| count > 1)?;
        let print = |blanking| {
            let items = self.items(blanking)?;
            let (stubs, mut thir) = (Stubs::new(self, &outlines, &items)?, None::<String>);
            for part in 0..count {
                let mut before = 0;
                let printed = stubs.print(|function| {
                    let is_in_part = before * count / size == part;
                    before += function.body.item.len();
                    if is_in_part { Fate::Printed } else { Fate::Kept }
                })?;
                thir = Some(match thir {
                    Some(last) => printed.merged_with(&last)?,
                    None => printed.thir,
                });
            }
            Some(Trees {
                hir: link_constants(&items, thir.as_ref()?)?,
                thir: thir?,
                is_renumbered: true,
            })
        };
        print(Blanking::All).or_else(|| print(Blanking::Cautious))
    }
}
