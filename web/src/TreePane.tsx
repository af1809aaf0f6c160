import { useMemo, useState } from "preact/hooks";
import { onKeys } from "./hooks";
import { count, Prose } from "./text";
import { type Folds, foldKey, type Row, type Tree } from "./tree";
import { VirtualList } from "./VirtualList";

const DEEPEST_INDENT = 10;

interface Props {
  tree: Tree;
  selected: number;
  onSelect: (node: number) => void;
}

export function TreePane({ tree, selected, onSelect }: Props) {
  const [folds, setFolds] = useState<Folds>(new Map());
  const [query, setQuery] = useState("");
  // A branch's heading and its first step show the same node; this tells which one is marked.
  const [chosenKey, setChosenKey] = useState("");
  const rows = useMemo(() => tree.rows(folds, selected), [tree, folds, selected]);
  const matches = useMemo(
    () => new Set(query ? tree.order.filter((node) => tree.mentions(node, query)) : []),
    [tree, query],
  );
  const chosen = rows.findIndex((row) => row.node === selected && foldKey(row) === chosenKey);
  const cursor = chosen >= 0 ? chosen : rows.findLastIndex((row) => row.node === selected);

  const choose = (row: Row | undefined) => {
    if (!row) return;
    setChosenKey(foldKey(row));
    onSelect(row.node);
  };
  const fold = (row: Row | undefined, unfolded: boolean) => {
    if (row?.unfolded === undefined) return;
    setFolds(new Map(folds).set(foldKey(row), unfolded));
    choose(row);
  };
  const goLeft = () => {
    const here = rows[cursor];
    if (here?.unfolded) return fold(here, false);
    choose(rows.slice(0, cursor).findLast((row) => row.depth < (here?.depth ?? 0)));
  };
  const search = (event: KeyboardEvent) => {
    if (event.key === "Escape") document.getElementById("tree")?.focus();
    if (event.key !== "Enter") return;
    onSelect(tree.seek(selected, event.shiftKey ? -1 : 1, (node) => matches.has(node)) ?? selected);
  };

  return (
    <section class="pane tree-pane" aria-label="Proof tree">
      <header>
        <h2>Proof</h2>
        <input
          id="search"
          type="search"
          aria-label="Search the proof"
          placeholder={`Search ${count(tree.nodes.length, "node")}  /`}
          onInput={(event) => setQuery(event.currentTarget.value.toLowerCase())}
          onKeyDown={search}
        />
        {query && <span class="muted">{matches.size} found</span>}
      </header>
      <VirtualList
        rows={rows}
        reveal={cursor}
        attributes={{
          id: "tree",
          class: "tree",
          role: "tree",
          tabIndex: 0,
          "aria-activedescendant": `row-${cursor}`,
          onKeyDown: onKeys({
            ArrowUp: () => choose(rows[cursor - 1]),
            ArrowDown: () => choose(rows[cursor + 1]),
            ArrowLeft: goLeft,
            ArrowRight: () => fold(rows[cursor], true),
            Home: () => choose(rows[0]),
            End: () => choose(rows.at(-1)),
          }),
        }}
        render={(row, index) => (
          // biome-ignore lint/a11y: the list holds the focus and handles the keys for its rows
          <div
            id={`row-${index}`}
            role="treeitem"
            aria-level={row.depth + 1}
            aria-selected={index === cursor}
            aria-expanded={row.unfolded}
            class={`row ${row.kind} ${matches.has(row.node) ? "match" : ""}`}
            style={{ "--depth": Math.min(row.depth, DEEPEST_INDENT) }}
            onClick={({ target }) => {
              const onTwisty = target instanceof Element && target.matches(".twisty");
              return onTwisty ? fold(row, !row.unfolded) : choose(row);
            }}
            onDblClick={() => fold(row, !row.unfolded)}
          >
            <span class="twisty">{row.unfolded !== undefined && (row.unfolded ? "▾" : "▸")}</span>
            <Caption tree={tree} row={row} />
            {row.size > 1 && !row.unfolded && <span class="size">{row.size}</span>}
          </div>
        )}
      />
    </section>
  );
}

function Caption({ tree, row }: { tree: Tree; row: Row }) {
  const { label = "", panics, rule, command, closed } = tree.at(row.node);
  if (row.kind === "branch") {
    const text = panics ? `${closed ? "never" : "maybe"}: ${label}` : label;
    return (
      <span class={`caption ${closed ? "closed" : "unfinished"}`} title={text}>
        <Prose text={text} />
      </span>
    );
  }
  if (rule === undefined) return <span class="caption open-goal">open goal</span>;
  const statement = tree.startsStatement(row.node) ? tree.statementAt(row.node) : undefined;
  const ends = tree.childrenOf(row.node).length === 0;
  return (
    <span class={`caption ${ends ? "closed" : ""}`} title={command ?? statement?.text ?? rule}>
      {command && <code class="command">{command}</code>}
      {statement ? <code>{statement.text}</code> : !command && <span class="muted">{rule}</span>}
    </span>
  );
}
