// Generated from crates/protocol by `UPDATE_EXPECT=1 cargo test -p rustydl-protocol`. Do not edit.
// Text ranges count UTF-16 units.

/**
 * Names a node in one state of a proof, so that a stale tab cannot act on the wrong goal.
 */
export type At = { proof: string, revision: number, node: number, };

export type AtSubterm = { proof: string, revision: number, node: number, formula: number, subterm: number, };

/**
 * The request and the result of each call.
 */
export type Calls = { overview: [Since, Overview], commands: [Nothing, Array<Usage>], source: [FileName, string], proof: [ProofName, Proof], goal: [At, Goal], offers: [AtSubterm, Array<Offer>], preview: [CommandAt, Array<Outcome>], run: [CommandAt, Proof], prune: [At, Proof], undo: [At, Proof], redo: [At, Proof], revert: [At, Proof], save: [At, Proof], stop: [Nothing, null], };

export type Change = { side: Side, text: string, };

export type CommandAt = { command: string, proof: string, revision: number, node: number, };

export type Failure = { text: string, place: Place | null,
/**
 * The input on which the function was run and failed.
 */
input: Array<[string, string]>,
/**
 * The variables at the place.
 */
values: Array<[string, string]>, };

export type FileName = { file: string, };

export type Formula = { side: Side, text: string,
/**
 * Where each subterm lies in the text, outermost first, in UTF-16 units.
 */
subterms: Array<[number, number]>, origin: Note | null,
/**
 * Whether it is routine, like the range of a type, and shown only on request.
 */
folded: boolean,
/**
 * Whether the step that led to this goal made it.
 */
changed: boolean, };

export type FunctionSummary = { name: string, place: Place | null,
/**
 * That of its verdict, or `pending`.
 */
status: string, millis: number | null, assumes: Array<string>, uses: Array<string>, failures: Array<Failure>, };

/**
 * A node of the proof.
 */
export type Goal = {
/**
 * The branches that lead here.
 */
labels: Array<string>,
/**
 * What the goal has to show, in the words of the source.
 */
claim: Note | null,
/**
 * The expression that is evaluated next.
 */
next: Place | null, formulas: Array<Formula>, state: Array<Variable>,
/**
 * The step taken here. An open goal has none.
 */
step: Step | null, };

/**
 * A term that the user has to give to complete a command.
 */
export type Input = { name: string,
/**
 * What stands before the quoted term in the command.
 */
before: string, optional: boolean, };

/**
 * A step of a script that no longer applies.
 */
export type Misfit = { step: string,
/**
 * Its line in the script file; 0 if it has not been saved.
 */
line: number, message: string,
/**
 * The goal that it was tried on, or the goals that it had to choose from.
 */
goal: string, };

export type Note = { text: string, place: Place | null, };

export type Nothing = Record<symbol, never>;

/**
 * Something that can be done at a subterm.
 */
export type Offer = { title: string,
/**
 * The command that does it, up to its first input.
 */
command: string, inputs: Array<Input>, taclet: string | null,
/**
 * What it would do; unknown while inputs are missing.
 */
outcomes: Array<Outcome> | null, };

/**
 * One goal that a step leaves, as its difference from the goal before.
 */
export type Outcome = { label: string | null, removed: Array<Change>, added: Array<Change>, };

export type Overview = { revision: number,
/**
 * Counts how often the source has been loaded.
 */
generation: number, title: string,
/**
 * Why the source on disk cannot be loaded. The rest describes the last that could.
 */
error: string | null, functions: Array<FunctionSummary>,
/**
 * The steps taken so far by the command that is running.
 */
progress: number | null, };

/**
 * A stretch of source. Lines and columns count characters from 1; the end is exclusive.
 */
export type Place = { file: string, line: number, column: number, endLine: number, endColumn: number, };

export type Proof = { revision: number,
/**
 * Why the draft could not be read or written.
 */
warning: string | null,
/**
 * The proofs of this function: one for each case of its contract, this one among them.
 */
siblings: Array<string>,
/**
 * The goal that the next command works on.
 */
current: number | null, script: string, scriptPath: string, misfit: Misfit | null, saved: boolean, canUndo: boolean, canRedo: boolean, nodes: Array<TreeNode>, statements: Array<Note>, };

export type ProofName = { proof: string, };

/**
 * One line of a certificate.
 */
export type Reason = { kind: string, text: string, };

/**
 * What `verify --html` puts in the page.
 */
export type Report = { overview: Overview, sources: { [key in string]: string }, proofs: { [key in string]: Proof },
/**
 * Each goal has its formulas taken out, to share them, and is paired with their indices.
 */
goals: { [key in string]: { [key in number]: [Goal, Array<number>] } }, formulas: Array<Formula>, };

export type Side = "left" | "right";

/**
 * Asks for news.
 */
export type Since = {
/**
 * The revision that the page has.
 */
after: number | null, };

export type Step = { rule: string, taclet: string | null, outcomes: Array<Outcome>, reasons: Array<Reason>, };

export type TreeNode = { parent?: number, label?: string,
/**
 * Whether a branch starts here in which a check of the program fails.
 */
panics?: boolean,
/**
 * The rule applied here. An open goal has none.
 */
rule?: string, closed?: boolean,
/**
 * The statement being executed, as an index into [`Tree::statements`].
 */
statement?: number,
/**
 * The script command that starts here.
 */
command?: string, };

/**
 * One line of help.
 */
export type Usage = { name: string, arguments: string, summary: string, };

export type Variable = { name: string, type: string,
/**
 * For a `&mut`, the value of the place that it points to.
 */
value: string, pointsTo: string | null,
/**
 * Whether the statement before gave it this value.
 */
changed: boolean, };
