import type { ComponentChildren, HTMLAttributes } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** The height of a row in pixels; `--row` in the style sheet says the same. */
const ROW = 22;
const SPARE_ROWS = 12;

interface Props<Row> {
  rows: Row[];
  /** The row to keep in view, or -1. */
  reveal: number;
  render: (row: Row, index: number) => ComponentChildren;
  attributes: HTMLAttributes<HTMLDivElement>;
}

/** A scrolling list that draws only the rows in view, so that its length costs nothing. */
export function VirtualList<Row>({ rows, reveal, render, attributes }: Props<Row>) {
  const element = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(0);
  useLayoutEffect(() => {
    const list = element.current;
    if (!list || reveal < 0) return;
    const offset = reveal * ROW - list.scrollTop;
    if (offset < ROW || offset + 2 * ROW > list.clientHeight) {
      list.scrollTop = reveal * ROW - list.clientHeight / 4;
      setTop(list.scrollTop);
    }
  }, [reveal]);
  const first = Math.max(0, Math.floor(top / ROW) - SPARE_ROWS);
  const visible = rows.slice(first, first + Math.ceil(screen.height / ROW) + 2 * SPARE_ROWS);
  return (
    <div {...attributes} ref={element} onScroll={(event) => setTop(event.currentTarget.scrollTop)}>
      <div
        class="rows"
        style={{ height: `${rows.length * ROW}px`, paddingTop: `${first * ROW}px` }}
      >
        {visible.map((row, index) => render(row, first + index))}
      </div>
    </div>
  );
}
