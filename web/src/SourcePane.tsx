import { useMemo } from "preact/hooks";
import { useCall } from "./hooks";
import { showValues } from "./OverviewPage";
import type { Failure, Place } from "./protocol";
import { Prose } from "./text";
import { VirtualList } from "./VirtualList";

interface Props {
  /** Where the function is. */
  home: Place | null;
  generation: number;
  /** The statements that have run on the way to the chosen goal. */
  path: Place[];
  /** The statement about to run, or what the goal claims. */
  active: Place | null;
  /** Where the formula under the pointer comes from. */
  origin: Place | null;
  failures: Failure[];
}

type Row = { line: number; text: string } | { note: string };

const NOTE_LINE = /\S.{0,55}(?=\s|$)|\S{56}/g;

const TOKENS = new RegExp(
  [
    /(?<comment>\/\/.*)/,
    /(?<literal>"(?:\\.|[^"\\])*"|\b(?:\d\w*|true|false)\b)/,
    /(?<attribute>#\[\w+)/,
    /\b(?<keyword>as|break|const|continue|else|enum|fn|for|if|impl|in|let|loop|match|mod|mut|pub|ref|return|struct|trait|type|use|where|while)\b/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "g",
);

export function SourcePane({ home, generation, path, active, origin, failures }: Props) {
  const wanted = origin ?? active ?? home;
  const answer = useCall("source", wanted && { file: wanted.file }, { version: generation });
  // Statements of inlined library code have no text here: fall back to the function's own file.
  const fallback = useCall("source", answer.error && home ? { file: home.file } : null, {
    version: generation,
  });
  const file = (answer.error ? home : wanted)?.file;
  const text = answer.value ?? fallback.value;
  const rows = useMemo(() => rowsOf(text ?? "", file, failures), [text, file, failures]);
  const executed = new Set(path.filter((place) => place.file === file).map(({ line }) => line));
  const marks = Object.entries({ active, origin }).flatMap(([name, place]) =>
    place && place.file === file ? [{ name, place }] : [],
  );
  const line = (marks.at(-1)?.place ?? home)?.line;
  return (
    <section class="pane source-pane" aria-label="Source">
      <header>
        <h2>Source</h2>
        <span class="muted clipped">{file}</span>
      </header>
      <VirtualList
        rows={rows}
        reveal={rows.findIndex((row) => "line" in row && row.line === line)}
        attributes={{ class: "source", tabIndex: 0 }}
        render={(row) =>
          "note" in row ? (
            <div class="row failure">
              <Prose text={row.note} />
            </div>
          ) : (
            <div class={`row ${executed.has(row.line) ? "executed" : ""}`}>
              <span class="gutter">{row.line}</span>
              {paint(row.text, row.line, marks)}
            </div>
          )
        }
      />
    </section>
  );
}

function rowsOf(text: string, file: string | undefined, failures: Failure[]): Row[] {
  return text.split(/\r?\n/).flatMap((content, index) => {
    const here = failures.filter(({ place }) => place?.file === file && place?.line === index + 1);
    const notes = here.flatMap(({ text, input, values }) => [
      text,
      ...(input.length > 0 ? [`when called with \`${showValues(input)}\``] : []),
      ...(values.length > 0
        ? [`${input.length > 0 ? "here" : "not ruled out:"} \`${showValues(values)}\``]
        : []),
    ]);
    return [
      { line: index + 1, text: content },
      ...notes.flatMap(wrapped).map((note) => ({ note })),
    ];
  });
}

/** Rows have one height, so a long note takes several. Code that is split stays code. */
function wrapped(note: string): string[] {
  let inCode = false;
  return (note.match(NOTE_LINE) ?? []).map((line) => {
    const opening = inCode ? "`" : "";
    if (line.split("`").length % 2 === 0) inCode = !inCode;
    return opening + line;
  });
}

/** Splits a line into spans wherever its syntax colour or its marks change. */
function paint(text: string, line: number, marks: { name: string; place: Place }[]) {
  const classes = new Array<string>(text.length).fill("");
  for (const match of text.matchAll(TOKENS)) {
    const kind = Object.keys(match.groups ?? {}).find((name) => match.groups?.[name]);
    classes.fill(kind ?? "", match.index, match.index + match[0].length);
  }
  const offsetOf = (column: number) => [...text].slice(0, column - 1).join("").length;
  for (const { name, place } of marks) {
    // A statement that spans lines, such as a loop, is marked by its first.
    const lastLine = name === "active" ? place.line : place.endLine;
    if (line < place.line || line > lastLine) continue;
    const start = line === place.line ? offsetOf(place.column) : text.search(/\S|$/);
    const end = line === place.endLine ? offsetOf(place.endColumn) : text.length;
    for (let index = start; index < end; index++) classes[index] += ` ${name}`;
  }
  const spans = [];
  for (let start = 0, end = 1; start < text.length; end++) {
    if (classes[end] === classes[start]) continue;
    spans.push(<span class={classes[start]}>{text.slice(start, end)}</span>);
    start = end;
  }
  return spans;
}
