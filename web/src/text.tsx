import type { Refusal } from "./backend";
import type { Note, Outcome } from "./protocol";

/** A message in which backticks mark code. */
export function Prose({ text }: { text: string }) {
  return <>{text.split("`").map((part, index) => (index % 2 ? <code>{part}</code> : part))}</>;
}

export function describe({ text, place }: Note): string {
  return place ? `${text}, line ${place.line}` : text;
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}

/** An error, under a copy of the input in which the part at fault is marked. */
export function Fault(props: { error: Refusal; input: string; offset?: number }) {
  const { error, input, offset = 0 } = props;
  const [start, end] = error.range?.map((index) => Math.max(0, index - offset)) ?? [];
  return (
    <div class="fault" role="alert">
      {start !== undefined && (
        <pre>
          {input.slice(0, start)}
          <mark>{input.slice(start, end) || " "}</mark>
          {input.slice(end)}
        </pre>
      )}
      <Prose text={error.message} />
    </div>
  );
}

/** The goals that a step leaves, each as what it takes from the goal and what it adds. */
export function Outcomes({ outcomes }: { outcomes: Outcome[] }) {
  if (outcomes.length === 0) return <p class="closes">Closes the goal.</p>;
  const role = { left: "assume", right: "show" };
  return (
    <>
      {outcomes.map((outcome, index) => (
        <div class="outcome">
          {(outcome.label || outcomes.length > 1) && (
            <h4>
              <Prose text={outcome.label ?? `case ${index + 1}`} />
            </h4>
          )}
          {(["removed", "added"] as const).map((kind) =>
            outcome[kind].map(({ side, text }) => (
              <div class={`change ${kind}`}>
                <span>{`${kind === "added" ? "+" : "−"} ${role[side]}`}</span>
                <pre>{text}</pre>
              </div>
            )),
          )}
        </div>
      ))}
    </>
  );
}
