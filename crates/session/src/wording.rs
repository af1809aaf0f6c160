//! How sure a message sounds. An unproved check "may" fail, and only a refuted one "can".
//!
//! The template of a claim has either word. What it quotes, such as the message of a panic, stays.

use rustydl_logic::{Claim, ClaimData};

/// The claim's message, where no run has shown that it fails.
pub fn doubtful(claim: Claim) -> String {
    reworded(claim, &[("`{}` can ", "`{}` may "), ("it can ", "it may ")])
}

/// The claim's message, after a run has left no doubt.
pub fn certain(claim: Claim) -> String {
    let changes = [
        ("may not hold", "does not hold"),
        ("may not be ", "is not "),
        ("may not apply", "does not apply"),
        (" may ", " can "),
    ];
    reworded(claim, &changes)
}

/// Makes the first of the changes that fits.
fn reworded(claim: Claim, changes: &[(&str, &str)]) -> String {
    let (own, quoted) =
        claim.template.split_at(claim.template.find(": ").unwrap_or(claim.template.len()));
    let change = changes.iter().find(|(old, _)| own.contains(old));
    let Some((old, new)) = change else { return claim.message() };
    let template = format!("{}{quoted}", own.replacen(old, new, 1));
    Claim::of(ClaimData { template: template.as_str().into(), ..*claim }).message()
}

#[cfg(test)]
mod tests {
    use rustydl_logic::ClaimKind;

    use super::*;

    #[test]
    fn the_message_of_a_panic_is_left_alone() {
        let claim =
            Claim::new(ClaimKind::Panic, "`{}` can panic: it can be that this may not hold", None);
        assert_eq!(doubtful(claim), "`..` may panic: it can be that this may not hold");
        assert_eq!(certain(claim), "`..` can panic: it can be that this may not hold");
    }

    #[test]
    fn a_refuted_claim_has_no_may() {
        let said = |template| certain(Claim::new(ClaimKind::Postcondition, template, None));
        assert_eq!(
            said("the precondition `{}` may not hold"),
            "the precondition `..` does not hold"
        );
        assert_eq!(said("`{}` may not be a value of `u8`"), "`..` is not a value of `u8`");
        assert_eq!(said("a pure function may change it"), "a pure function can change it");
    }
}
