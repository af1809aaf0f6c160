// The data that the server sends. It mirrors crates/project/src/session/view.rs and
// crates/workbench/src/protocol.rs. Text ranges count UTF-16 units.

export type Range = [start: number, end: number];
export type Side = "left" | "right";

/** Lines and columns start at 1 and count characters; the end is exclusive. */
export interface Place {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Note {
  text: string;
  place: Place | null;
}

export type Binding = [name: string, value: string];

export interface Failure extends Note {
  /** The input on which the function was run and failed. */
  input: Binding[];
  /** The variables at the place. */
  values: Binding[];
}

export interface FunctionSummary {
  name: string;
  place: Place | null;
  status: string;
  millis: number | null;
  assumes: string[];
  uses: string[];
  failures: Failure[];
}

export interface Overview {
  revision: number;
  /** Counts how often the source has been loaded. */
  generation: number;
  title: string;
  error: string | null;
  functions: FunctionSummary[];
  /** The steps taken so far by the command that is running. */
  progress: number | null;
}

export interface TreeNode {
  parent?: number;
  label?: string;
  /** Whether a branch starts here in which a check of the program fails. */
  panics?: true;
  /** The rule applied here. An open goal has none. */
  rule?: string;
  closed?: true;
  /** An index into the proof's statements. */
  statement?: number;
  /** The script command that starts here. */
  command?: string;
}

export interface Misfit {
  step: string;
  message: string;
}

export interface Proof {
  /** The proofs of this function: one for each case of its contract, this one among them. */
  siblings: string[];
  revision: number;
  nodes: TreeNode[];
  statements: Note[];
  current: number | null;
  script: string;
  scriptPath: string;
  misfit: Misfit | null;
  warning: string | null;
  saved: boolean;
  canUndo: boolean;
  canRedo: boolean;
}

export interface Formula {
  side: Side;
  text: string;
  subterms: Range[];
  origin: Note | null;
  folded: boolean;
  changed: boolean;
}

export interface Variable {
  name: string;
  type: string;
  value: string;
  pointsTo: string | null;
  changed: boolean;
}

export interface Change {
  side: Side;
  text: string;
}

/** One goal that a step leaves, as its difference from the goal before. */
export interface Outcome {
  label: string | null;
  removed: Change[];
  added: Change[];
}

export interface Step {
  rule: string;
  taclet: string | null;
  outcomes: Outcome[];
  reasons: { kind: string; text: string }[];
}

export interface Goal {
  labels: string[];
  claim: Note | null;
  /** The expression that is evaluated next. */
  next: Place | null;
  formulas: Formula[];
  state: Variable[];
  step: Step | null;
}

export interface Input {
  name: string;
  /** What stands before the quoted value in the command. */
  before: string;
  optional: boolean;
}

export interface Offer {
  title: string;
  command: string;
  inputs: Input[];
  taclet: string | null;
  outcomes: Outcome[] | null;
}

export interface Usage {
  name: string;
  arguments: string;
  summary: string;
}

/** Names a node in one state of a proof, so that a stale tab cannot act on the wrong goal. */
export interface At {
  proof: string;
  revision: number;
  node: number;
}

export interface Calls {
  overview: [{ after: number | null }, Overview];
  commands: [object, Usage[]];
  source: [{ file: string }, string];
  proof: [{ proof: string }, Proof];
  goal: [At, Goal];
  offers: [At & { formula: number; subterm: number }, Offer[]];
  preview: [At & { command: string }, Outcome[]];
  run: [At & { command: string }, Proof];
  prune: [At, Proof];
  undo: [At, Proof];
  redo: [At, Proof];
  revert: [At, Proof];
  save: [At, Proof];
  stop: [object, null];
}

/** What `verify --html` puts in the page. Goals name their formulas by index, to share them. */
export interface Report {
  overview: Overview;
  sources: Record<string, string>;
  proofs: Record<string, Proof>;
  goals: Record<string, Record<number, [Goal, formulas: number[]]>>;
  formulas: Formula[];
}
