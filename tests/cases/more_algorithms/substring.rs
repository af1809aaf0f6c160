use rustydl_contracts::*;

#[logic]
fn occurs_at(text: &[u8], word: &[u8], at: usize) -> bool {
    formula! {
        at + word.len() <= text.len()
            && forall(|k: usize| k < word.len() ==> text[at + k] == word[k])
    }
}

// The first place at which `word` occurs in `text`.
//@ holds
#[requires(0 < word.len() && word.len() <= text.len())]
#[ensures(match result {
    Some(at) => occurs_at(text, word, at) && forall(|p: usize| p < at ==> !occurs_at(text, word, p)),
    None => forall(|p: usize| !occurs_at(text, word, p)),
})]
pub fn find(text: &[u8], word: &[u8]) -> Option<usize> {
    #[invariant(forall(|p: usize| p < at ==> !occurs_at(text, word, p)))]
    for at in 0..text.len() - word.len() + 1 {
        let mut matched: usize = 0;
        #[invariant(matched <= word.len())]
        #[invariant(forall(|k: usize| k < matched ==> text[at + k] == word[k]))]
        #[variant(word.len() - matched)]
        while matched < word.len() && text[at + matched] == word[matched] {
            matched += 1;
        }
        if matched == word.len() {
            return Some(at);
        }
    }
    None
}

// Fails for text = [1], word = [1]: the last place is not tried.
//@ fails
#[requires(0 < word.len() && word.len() <= text.len())]
#[ensures(match result {
    Some(at) => occurs_at(text, word, at) && forall(|p: usize| p < at ==> !occurs_at(text, word, p)),
    None => forall(|p: usize| !occurs_at(text, word, p)),
})]
pub fn find_wrong(text: &[u8], word: &[u8]) -> Option<usize> {
    #[invariant(forall(|p: usize| p < at ==> !occurs_at(text, word, p)))]
    for at in 0..text.len() - word.len() {
        let mut matched: usize = 0;
        #[invariant(matched <= word.len())]
        #[invariant(forall(|k: usize| k < matched ==> text[at + k] == word[k]))]
        #[variant(word.len() - matched)]
        while matched < word.len() && text[at + matched] == word[matched] {
            matched += 1;
        }
        if matched == word.len() {
            return Some(at);
        }
    }
    None
}
