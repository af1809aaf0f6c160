import type { Note, Proof, TreeNode } from "./protocol";

export interface Row {
  /** A branch's heading, a run of steps shown as one, or a single step of an unfolded run. */
  kind: "branch" | "run" | "step";
  node: number;
  depth: number;
  /** How many steps the row stands for. */
  size: number;
  /** Missing when there is nothing to unfold. */
  unfolded?: boolean;
}

/** The user's choices of what to fold, by `foldKey`. */
export type Folds = ReadonlyMap<string, boolean>;

export function foldKey({ kind, node }: Pick<Row, "kind" | "node">): string {
  return `${kind} ${node}`;
}

/** A proof's nodes with what the views need to know. Nothing recurses: proofs are deep. */
export class Tree {
  readonly nodes: TreeNode[];
  readonly children: number[][];
  /** Every node, parents first and branches in order. */
  readonly order: number[] = [];
  readonly openGoals: number[];
  private readonly sizes: number[];
  /** Whether another statement starts at or below each node. */
  private readonly executes: boolean[];

  constructor(private readonly proof: Proof) {
    this.nodes = proof.nodes;
    this.children = this.nodes.map(() => []);
    this.nodes.forEach(({ parent }, node) => {
      if (parent !== undefined) this.children[parent]?.push(node);
    });
    for (const pending = [0]; pending.length > 0; ) {
      const node = pending.pop() ?? 0;
      this.order.push(node);
      pending.push(...this.childrenOf(node).toReversed());
    }
    this.openGoals = this.order.filter((node) => this.isOpenGoal(node));
    this.sizes = this.nodes.map(({ rule }) => (rule === undefined ? 0 : 1));
    this.executes = this.nodes.map((_, node) => this.startsStatement(node));
    for (const node of this.order.toReversed()) {
      const parent = this.at(node).parent;
      if (parent === undefined) continue;
      this.sizes[parent] = (this.sizes[parent] ?? 0) + (this.sizes[node] ?? 0);
      this.executes[parent] ||= this.executes[node] ?? false;
    }
  }

  at(node: number): TreeNode {
    return this.nodes[node] ?? {};
  }

  childrenOf(node: number): number[] {
    return this.children[node] ?? [];
  }

  isOpenGoal(node: number): boolean {
    return this.at(node).rule === undefined;
  }

  statementAt(node: number): Note | undefined {
    return this.proof.statements[this.at(node).statement ?? -1];
  }

  startsStatement(node: number): boolean {
    const { parent, statement } = this.at(node);
    return statement !== undefined && statement !== this.at(parent ?? -1).statement;
  }

  /** The nodes from the root to `node`. */
  pathTo(node: number): number[] {
    const path = [];
    for (let at: number | undefined = node; at !== undefined; at = this.at(at).parent)
      path.push(at);
    return path.reverse();
  }

  /** The first node after `from` that passes `test`, going round; before it for direction -1. */
  seek(from: number, direction: 1 | -1, test: (node: number) => boolean): number | undefined {
    const { order } = this;
    const start = order.indexOf(from) + order.length;
    for (let distance = 1; distance <= order.length; distance++) {
      const node = order[(start + direction * distance) % order.length] ?? 0;
      if (test(node)) return node;
    }
    return undefined;
  }

  mentions(node: number, query: string): boolean {
    const { label, rule, command } = this.at(node);
    const statement = this.startsStatement(node) ? this.statementAt(node)?.text : undefined;
    return [label, rule, command, statement].some((text) =>
      text?.replaceAll("`", "").toLowerCase().includes(query),
    );
  }

  previousStatement(node: number): number | undefined {
    return this.pathTo(node).findLast((above) => above !== node && this.startsStatement(above));
  }

  /** Where execution next stops. At a split it keeps to `trail`, or else to the code that runs. */
  nextStatement(node: number, trail: ReadonlySet<number>): number | undefined {
    let at = node;
    do {
      const children = this.childrenOf(at);
      const next =
        children.find((child) => trail.has(child)) ??
        children.find((child) => this.executes[child]) ??
        children.find((child) => !this.at(child).closed) ??
        // A rule's checks come before the goal in which the program goes on.
        children.at(-1);
      if (next === undefined) break;
      at = next;
    } while (!this.startsStatement(at));
    return at === node ? undefined : at;
  }

  /** The rows to draw. Closed branches and runs of routine steps are folded, but not `selected`. */
  rows(folds: Folds, selected: number): Row[] {
    const rows: Row[] = [];
    const path = new Set(this.pathTo(selected));
    const pending = [{ node: 0, depth: 0, headed: false }];
    for (let item = pending.pop(); item; item = pending.pop()) {
      let { node, depth } = item;
      if (!item.headed && this.isDecision(node)) {
        rows.push({ kind: "branch", node, depth, size: 1 });
      } else if (item.headed) {
        const holdsSelection = path.has(node) && node !== selected;
        const chosen = folds.get(foldKey({ kind: "branch", node })) ?? !this.at(node).closed;
        const unfolded = holdsSelection || chosen;
        rows.push({ kind: "branch", node, depth, size: this.sizes[node] ?? 0, unfolded });
        if (!unfolded) continue;
        depth++;
      }
      const run = this.runFrom(node);
      const unfolded = run.indexOf(selected) > 0 || !!folds.get(foldKey({ kind: "run", node }));
      rows.push({ kind: "run", node, depth, size: run.length, ...(run[1] && { unfolded }) });
      for (const step of unfolded ? run.slice(1) : []) {
        rows.push({ kind: "step", node: step, depth: depth + 1, size: 1 });
      }
      node = run.at(-1) ?? node;
      const main = this.mainBranch(node);
      if (main !== undefined) pending.push({ node: main, depth, headed: false });
      for (const step of run.toReversed()) {
        const onwards = this.mainBranch(step);
        // What lies beside the way on belongs to the statement above it.
        const indent = onwards === undefined ? 0 : 1;
        for (const child of this.childrenOf(step).toReversed()) {
          if (child !== onwards) pending.push({ node: child, depth: depth + indent, headed: true });
        }
      }
    }
    return rows;
  }

  /** A node and the routine steps that follow it on the main branch. */
  private runFrom(first: number): number[] {
    const run = [first];
    for (;;) {
      const next = this.mainBranch(run.at(-1) ?? first);
      if (next === undefined || !this.isRoutine(next)) return run;
      run.push(next);
    }
  }

  private isRoutine(node: number): boolean {
    const endsBranch = this.childrenOf(node).length === 0;
    const isMarked = this.at(node).command || this.startsStatement(node) || this.isDecision(node);
    return !endsBranch && !isMarked;
  }

  /** Whether the proof splits into this branch and another that is more than a check. */
  private isDecision(node: number): boolean {
    const siblings = this.childrenOf(this.at(node).parent ?? -1);
    return siblings.some((sibling) => sibling !== node && !this.at(sibling).panics);
  }

  /** The child that goes on with the program, if the others are only checks beside it. */
  private mainBranch(node: number): number | undefined {
    const children = this.childrenOf(node).filter((child) => !this.at(child).panics);
    if (children.length === 1) return children[0];
    const running = children.filter((child) => this.executes[child]);
    return running.length === 1 ? running[0] : undefined;
  }
}
