import type { ComponentChildren } from "preact";
import { call, type Refusal, readOnly } from "./backend";
import { useKeys } from "./hooks";
import { count } from "./text";
import type { Session } from "./useSession";

interface Props {
  session: Session;
  busy: boolean;
  onError: (error: Refusal | null) => void;
  children: ComponentChildren;
}

interface Tool {
  name: string;
  key: string;
  hint: string;
  /** Missing when the tool cannot be used now. */
  action: (() => void) | undefined;
}

export function Toolbar({ session, busy, onError, children }: Props) {
  const { proof, tree, at, select, change } = session;
  const goals = tree.openGoals.length;
  const isGoal = tree.isOpenGoal(at.node);
  const when = (possible: boolean, action: () => Promise<Refusal | null>) =>
    possible && !busy && !readOnly ? () => void action().then(onError) : undefined;
  const macro = (name: string, key: string, hint: string, possible = goals > 0): Tool => ({
    name,
    key,
    hint: isGoal ? hint : `${hint}, on all open goals`,
    action: when(possible, () => change(() => call("run", { ...at, command: name.toLowerCase() }))),
  });
  const edit = (name: "undo" | "redo" | "prune" | "save", possible: boolean) =>
    when(possible, () => change(() => call(name, at), name === "save"));
  const jump = (direction: 1 | -1) =>
    goals > 0 ? () => select(tree.seek(at.node, direction, (n) => tree.isOpenGoal(n))) : undefined;

  const macros = [
    macro("Auto", "a", "Run full automation"),
    macro("Step", "s", "Execute one statement", isGoal),
    macro("Execute", "x", "Finish symbolic execution"),
    macro("Simplify", "y", "Simplify without splitting"),
    macro("Close", "c", "Close what can be closed"),
  ];
  const history: Tool[] = [
    {
      name: "Undo",
      key: "u",
      hint: "Take back the last change",
      action: edit("undo", proof.canUndo),
    },
    { name: "Redo", key: "r", hint: "Make it again", action: edit("redo", proof.canRedo) },
    {
      name: "Prune",
      key: "p",
      hint: "Take back the command that made this step, and all below it",
      action: edit("prune", !isGoal),
    },
  ];
  const next: Tool = { name: "Next open goal", key: "n", hint: "Go to it", action: jump(1) };
  const save: Tool = {
    name: proof.saved ? "Saved" : "Save",
    key: "Ctrl+s",
    hint: `Write ${proof.scriptPath}`,
    action: edit("save", !proof.saved),
  };
  const keyed = [...macros, ...history, next].map(({ key, action }) => [key, action]);
  // With nothing to save, the browser would offer to save the page.
  useKeys({ ...Object.fromEntries(keyed), N: jump(-1), "Ctrl+s": save.action ?? (() => {}) });

  const button = ({ name, key, hint, action }: Tool) => (
    <button
      type="button"
      class={name === (goals > 0 ? "Auto" : "Save") ? "primary" : ""}
      title={`${hint} (${key})`}
      disabled={!action}
      onClick={action}
    >
      {name}
    </button>
  );
  return (
    <div class="toolbar" aria-busy={busy}>
      {!readOnly && <div class="group">{macros.map(button)}</div>}
      {!readOnly && <div class="group">{history.map(button)}</div>}
      {children}
      <span class="spacer" />
      <output class={goals > 0 ? "unfinished" : "closed"}>
        {goals > 0 ? count(goals, "open goal") : "Proof closed"}
      </output>
      {button(next)}
      {!readOnly && button(save)}
    </div>
  );
}

export function Progress({ steps }: { steps: number }) {
  const stop = () => void call("stop", {});
  useKeys({ Escape: stop });
  return (
    <span class="progress">
      <progress aria-label="Automation is running" />
      {count(steps, "step")}
      <button type="button" onClick={stop} title="Stop, and leave the proof as it was (Esc)">
        Stop
      </button>
    </span>
  );
}
