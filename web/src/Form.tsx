import { useState } from "preact/hooks";
import { Dialog } from "./Dialog";
import { useCall } from "./hooks";
import type { At, Input, Offer } from "./protocol";
import { Fault, Outcomes, Prose } from "./text";

export type FormSpec = Pick<Offer, "title" | "command" | "inputs">;

const first = (name: string): Input => ({ name, before: " ", optional: false });

/** The commands that need no subterm, only text from the user. */
export const FORMS: FormSpec[] = [
  { title: "Cut", command: "cut", inputs: [first("Formula to prove, then use")] },
  { title: "Cases", command: "cases", inputs: [first("Formula to split on")] },
  { title: "Lemma", command: "use", inputs: [first("Call, such as lemma(n)")] },
  { title: "Induction", command: "induction", inputs: [first("Integer, or forall(..) formula")] },
  {
    title: "Invariant",
    command: "invariant",
    inputs: [first("Invariant"), { name: "Variant", before: " variant ", optional: true }],
  },
];

const TYPING_PAUSE_MILLIS = 200;

interface Props {
  at: At;
  spec: FormSpec;
  onSubmit: (command: string) => void;
  onClose: () => void;
}

/** Builds a command from fields, and tries it as the user types. */
export function Form({ at, spec, onSubmit, onClose }: Props) {
  const [values, setValues] = useState(spec.inputs.map(() => ""));
  const [submitted, setSubmitted] = useState(false);
  let command = spec.command;
  const fields = spec.inputs.map((input, index) => {
    const value = values[index] ?? "";
    const offset = command.length + input.before.length + 1;
    if (value.trim()) command += `${input.before}\`${value}\``;
    return { ...input, value, offset };
  });
  const complete = fields.every(({ value, optional }) => optional || value.trim());
  const trial = useCall("preview", complete ? { ...at, command } : null, {
    delay: submitted ? 0 : TYPING_PAUSE_MILLIS,
  });
  // Enter waits for the trial, so that a mistake keeps the form open with its text.
  if (submitted && !trial.stale) {
    setSubmitted(false);
    if (trial.value) onSubmit(command);
  }
  const error = trial.stale ? undefined : trial.error;
  const start = error?.range?.[0] ?? -1;
  const faulty = fields.findLast(({ value, offset }) => value.trim() && offset <= start);
  return (
    <Dialog label={spec.title} kind="form" onClose={onClose}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          setSubmitted(true);
        }}
      >
        <h3>
          <Prose text={spec.title} />
        </h3>
        {fields.map((field, index) => (
          <>
            <label>
              {field.name + (field.optional ? " (optional)" : "")}
              <input
                value={field.value}
                spellcheck={false}
                aria-invalid={field === faulty}
                onInput={(event) => setValues(values.with(index, event.currentTarget.value))}
              />
            </label>
            {error && field === faulty && (
              <Fault error={error} input={field.value} offset={field.offset} />
            )}
          </>
        ))}
        {error && !faulty && <Fault error={error} input={command} />}
        <div class="scroll">{trial.value && <Outcomes outcomes={trial.value} />}</div>
        <footer>
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button type="submit" class="primary" disabled={!complete}>
            Apply
          </button>
        </footer>
      </form>
    </Dialog>
  );
}
