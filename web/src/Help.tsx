import { readOnly } from "./backend";
import { Dialog } from "./Dialog";
import { useCall } from "./hooks";

const READING_KEYS = [
  ["o", "overview"],
  ["n  N", "next, previous open goal"],
  ["[  ]", "back, forwards one statement"],
  ["1  2", "focus the goal, the tree"],
  ["↑ ↓ ← →", "move among formulas and subterms, or in the tree"],
  ["/", "search the tree"],
  ["t", "light or dark"],
];

const EDITING_KEYS = [
  ["Enter", "rules for the marked subterm"],
  ["a  s  x", "auto, step, execute"],
  ["y  c", "simplify, close"],
  ["u  r  p", "undo, redo, prune"],
  [":", "command line"],
  ["Esc", "stop automation"],
  ["Ctrl+s", "save the script"],
];

export function Help({ onClose }: { onClose: () => void }) {
  const commands = useCall("commands", readOnly ? null : {}).value;
  const table = (title: string, rows: string[][]) => (
    <section>
      <h3>{title}</h3>
      <dl>
        {rows.map(([term, meaning]) => (
          <>
            <dt>{term}</dt>
            <dd>{meaning}</dd>
          </>
        ))}
      </dl>
    </section>
  );
  return (
    <Dialog label="Help" kind="help" onClose={onClose}>
      <div>
        {table("Keys", readOnly ? READING_KEYS : [...READING_KEYS, ...EDITING_KEYS])}
        {commands &&
          table(
            "Commands",
            commands.map((usage) => [`${usage.name} ${usage.arguments}`, usage.summary]),
          )}
      </div>
    </Dialog>
  );
}
