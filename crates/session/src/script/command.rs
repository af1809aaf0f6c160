//! The commands of the script language, and how each is written.

use std::fmt::{self, Display, Formatter};

/// Text that stood between backticks: a term, a formula or a pattern.
#[derive(Clone, Debug)]
pub struct Quoted {
    pub text: String,
    /// Where the text starts in its line, in bytes, so that errors inside it can be placed.
    pub offset: usize,
}

impl Quoted {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), offset: 0 }
    }
}

pub use rustydl_protocol::view::{Side, Usage};

/// Names a term of a goal.
#[derive(Clone, Debug)]
pub enum Locator {
    /// The formula shown with this number. It is recorded as a pattern.
    Number(usize),
    Pattern {
        term: Quoted,
        within: Option<Quoted>,
        side: Option<Side>,
    },
}

/// Names open goals.
#[derive(Clone, Debug)]
pub enum GoalQuery {
    /// The goal listed with this number. It is recorded as a description.
    Number(usize),
    All,
    /// The goals whose branches carry `labels`, in order, and which hold all of `terms`.
    Described {
        labels: Vec<String>,
        terms: Vec<Locator>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Macro {
    Step,
    Execute,
    Simplify,
    Close,
    Auto,
}

/// Something done to the chosen goals.
#[derive(Clone, Debug)]
pub enum Action {
    Apply { rule: String, at: Option<Locator>, using: Vec<Locator>, with: Vec<(String, Quoted)> },
    Cut(Quoted),
    Cases(Quoted),
    Split(Locator),
    Instantiate { at: Option<Locator>, terms: Vec<Quoted> },
    Rewrite { equation: Locator, reversed: bool, at: Option<Locator> },
    Unfold(Locator),
    Induction(Quoted),
    Hide(Locator),
    Invariant { keep_given: bool, formulas: Vec<Quoted>, variant: Option<Quoted> },
    Unroll,
    Inline(String),
    Contract(String),
    Use(Quoted),
    Run(Macro),
}

#[derive(Clone, Debug)]
pub enum Command {
    Goal(GoalQuery),
    Act(Action),
}

/// Every command of the script language.
pub const COMMANDS: &[Usage] = &[
    Usage::new(
        "goal",
        "all | \"LABEL\".. [with TERM, ..]",
        "choose the goals that the next steps work on",
    ),
    Usage::new("auto", "", "run full automation"),
    Usage::new("step", "", "execute one source statement"),
    Usage::new("execute", "", "finish symbolic execution"),
    Usage::new("simplify", "", "simplify without splitting the goal"),
    Usage::new(
        "close",
        "",
        "close the goals that automation can, and leave the others as they are",
    ),
    Usage::new("apply", "RULE [at TERM] [using TERM, ..] [with NAME = `t`, ..]", "apply one rule"),
    Usage::new("cut", "`formula`", "prove a formula, then use it"),
    Usage::new("cases", "`formula`", "split on whether a formula holds"),
    Usage::new("split", "TERM", "take a formula apart at its outermost connective or quantifier"),
    Usage::new("instantiate", "[TERM] with `t`, ..", "give values to a quantifier's variables"),
    Usage::new("rewrite", "TERM [reversed] [at TERM]", "rewrite with an assumed equation"),
    Usage::new("unfold", "NAME | TERM", "replace calls of a function by its definition"),
    Usage::new("induction", "`n` | `forall(..)`", "induction over the integers from 0"),
    Usage::new("hide", "TERM", "drop a formula"),
    Usage::new(
        "invariant",
        "[also] `formula`, .. [variant `t`]",
        "give the next loop its invariant",
    ),
    Usage::new("unroll", "", "unroll the next loop once"),
    Usage::new("inline", "FUNCTION", "enter the body at the next call of a function"),
    Usage::new("contract", "FUNCTION", "use the contract at the next call of a function"),
    Usage::new(
        "use",
        "`lemma(t, ..)`",
        "prove a lemma's precondition and assume its postcondition",
    ),
];

impl Action {
    /// Whether it runs the program up to a loop or call.
    pub fn seeks_statement(&self) -> bool {
        matches!(self, Self::Invariant { .. } | Self::Unroll | Self::Inline(_) | Self::Contract(_))
    }

    /// Whether it is another decision on the same kind of statement.
    pub fn replaces(&self, earlier: &Action) -> bool {
        match (self, earlier) {
            (Self::Invariant { .. } | Self::Unroll, Self::Invariant { .. }) => true,
            (Self::Inline(a), Self::Contract(b)) | (Self::Contract(a), Self::Inline(b)) => a == b,
            _ => false,
        }
    }

    /// Whether it works on all chosen goals, and not just on the first.
    pub fn takes_all_goals(&self) -> bool {
        self.seeks_statement() || matches!(self, Self::Run(name) if *name != Macro::Step)
    }
}

impl Macro {
    pub const ALL: [Macro; 5] =
        [Self::Step, Self::Execute, Self::Simplify, Self::Close, Self::Auto];

    pub fn name(self) -> &'static str {
        match self {
            Self::Step => "step",
            Self::Execute => "execute",
            Self::Simplify => "simplify",
            Self::Close => "close",
            Self::Auto => "auto",
        }
    }
}

impl Display for Quoted {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.text)
    }
}

impl Display for Locator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Pattern { term, within, side } => {
                write!(f, "{term}")?;
                clause(f, "in", within)?;
                match side {
                    Some(Side::Left) => f.write_str(" left"),
                    Some(Side::Right) => f.write_str(" right"),
                    None => Ok(()),
                }
            }
        }
    }
}

impl Display for GoalQuery {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "goal {number}"),
            Self::All => f.write_str("goal all"),
            Self::Described { labels, terms } => {
                f.write_str("goal")?;
                for label in labels {
                    write!(f, " \"{}\"", label.replace('\\', "\\\\").replace('"', "\\\""))?;
                }
                clause(f, "with", terms)
            }
        }
    }
}

impl Display for Action {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Apply { rule, at, using, with } => {
                write!(f, "apply {rule}")?;
                clause(f, "at", at)?;
                clause(f, "using", using)?;
                clause(f, "with", with.iter().map(|(name, term)| format!("{name} = {term}")))
            }
            Self::Cut(formula) => write!(f, "cut {formula}"),
            Self::Cases(formula) => write!(f, "cases {formula}"),
            Self::Split(at) => write!(f, "split {at}"),
            Self::Instantiate { at, terms } => {
                f.write_str("instantiate")?;
                clause(f, "", at)?;
                clause(f, "with", terms)
            }
            Self::Rewrite { equation, reversed, at } => {
                write!(f, "rewrite {equation}{}", if *reversed { " reversed" } else { "" })?;
                clause(f, "at", at)
            }
            Self::Unfold(at) => write!(f, "unfold {at}"),
            Self::Induction(subject) => write!(f, "induction {subject}"),
            Self::Hide(at) => write!(f, "hide {at}"),
            Self::Invariant { keep_given, formulas, variant } => {
                f.write_str(if *keep_given { "invariant also" } else { "invariant" })?;
                clause(f, "", formulas)?;
                clause(f, "variant", variant)
            }
            Self::Unroll => f.write_str("unroll"),
            Self::Inline(function) => write!(f, "inline {function}"),
            Self::Contract(function) => write!(f, "contract {function}"),
            Self::Use(call) => write!(f, "use {call}"),
            Self::Run(name) => f.write_str(name.name()),
        }
    }
}

impl Display for Command {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Goal(query) => query.fmt(f),
            Self::Act(action) => action.fmt(f),
        }
    }
}

/// Writes ` keyword a, b, c`, or nothing when there are no items.
fn clause(
    f: &mut Formatter<'_>,
    keyword: &str,
    items: impl IntoIterator<Item = impl Display>,
) -> fmt::Result {
    for (index, item) in items.into_iter().enumerate() {
        match (index, keyword) {
            (0, "") => write!(f, " {item}")?,
            (0, _) => write!(f, " {keyword} {item}")?,
            _ => write!(f, ", {item}")?,
        }
    }
    Ok(())
}
