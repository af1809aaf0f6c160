import { useState } from "preact/hooks";
import type { Refusal } from "./backend";
import { onKeys, useCall } from "./hooks";
import { Fault } from "./text";

/** `onRun` answers with the reason if the command was refused. */
export function CommandLine({ onRun }: { onRun: (command: string) => Promise<Refusal | null> }) {
  const commands = useCall("commands", {}).value ?? [];
  const [text, setText] = useState("");
  const [history, setHistory] = useState<string[]>([]);
  const [position, setPosition] = useState(0);
  const [error, setError] = useState<Refusal | null>(null);
  const edit = (newText: string) => {
    setText(newText);
    setError(null);
  };
  const recall = (index: number) => {
    if (index < 0 || index > history.length) return;
    setPosition(index);
    edit(history[index] ?? "");
  };
  const submit = async () => {
    if (!text.trim()) return;
    setHistory([...history, text]);
    setPosition(history.length + 1);
    const refusal = await onRun(text);
    setError(refusal);
    if (!refusal) setText("");
  };
  const [word = "", rest] = text.trimStart().split(" ", 2);
  const fitting = commands.filter(({ name }) =>
    rest === undefined ? word && name.startsWith(word) : name === word,
  );
  const completion = rest === undefined ? fitting[0] : undefined;
  return (
    <div class="command-line">
      {error ? (
        <Fault error={error} input={text} />
      ) : (
        fitting.map((usage) => (
          <div class="usage">
            <code>{`${usage.name} ${usage.arguments}`}</code> {usage.summary}
          </div>
        ))
      )}
      <input
        id="command"
        aria-label="Command"
        placeholder="Type a script command, such as cut `0 <= n`"
        autocomplete="off"
        spellcheck={false}
        value={text}
        onInput={(event) => edit(event.currentTarget.value)}
        onKeyDown={onKeys({
          Enter: submit,
          ArrowUp: () => recall(position - 1),
          ArrowDown: () => recall(position + 1),
          Escape: () => document.getElementById("command")?.blur(),
          ...(completion && { Tab: () => edit(`${completion.name} `) }),
        })}
      />
    </div>
  );
}
