import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import { onKeys } from "./hooks";
import type { Formula, Place, Side } from "./protocol";
import { count, describe, Prose } from "./text";

export interface Site {
  formula: number;
  subterm: number;
}

interface Props {
  formulas: Formula[];
  /** The subterm whose rules are on show. */
  picked: Site | undefined;
  onPoint: (origin: Place | null) => void;
  /** Missing when no rule can be applied to this goal. */
  onPick: ((site: Site, anchor: DOMRect) => void) | undefined;
}

export function Sequent({ formulas, picked, onPoint, onPick }: Props) {
  const [showsAll, setShowsAll] = useState(false);
  const foldedCount = formulas.filter(({ folded }) => folded).length;
  const lines = (wanted: Side) =>
    formulas.map(
      (formula, index) =>
        formula.side === wanted &&
        (showsAll || !formula.folded) && (
          <FormulaLine
            key={index + formula.text}
            {...{ formula, index, picked, onPoint, onPick }}
          />
        ),
    );
  return (
    <div class={`sequent ${onPick ? "live" : ""}`}>
      {lines("left")}
      <div class="turnstile">
        <span>⟹</span>
        <hr />
        {foldedCount > 0 && (
          <button type="button" class="link" onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? "Hide" : "Show"} {count(foldedCount, "routine fact")}
          </button>
        )}
      </div>
      {lines("right")}
      {!formulas.some(({ side }) => side === "right") && (
        <p class="hint">Show that the assumptions contradict each other.</p>
      )}
    </div>
  );
}

function FormulaLine(props: Omit<Props, "formulas"> & { formula: Formula; index: number }) {
  const { formula, index, picked, onPoint, onPick } = props;
  const [cursor, setCursor] = useState(0);
  const body = useMemo(() => nest(formula, cursor), [formula, cursor]);
  const pick = (term: Element | null) => {
    if (!(term instanceof HTMLElement)) return;
    const subterm = Number(term.dataset.subterm);
    setCursor(subterm);
    onPick?.({ formula: index, subterm }, term.getBoundingClientRect());
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const line = event.currentTarget as HTMLElement;
    const lines = [...document.querySelectorAll<HTMLElement>(".formula")];
    onKeys({
      ArrowUp: () => lines[lines.indexOf(line) - 1]?.focus(),
      ArrowDown: () => lines[lines.indexOf(line) + 1]?.focus(),
      ArrowLeft: () => setCursor(Math.max(0, cursor - 1)),
      ArrowRight: () => setCursor(Math.min(formula.subterms.length - 1, cursor + 1)),
      Enter: () => pick(line.querySelector(".cursor")),
    })(event);
  };
  const point = () => onPoint(formula.origin?.place ?? null);
  const leave = () => onPoint(null);
  return (
    // biome-ignore lint/a11y/useSemanticElements: a button's text could not be selected and copied
    <div
      class={`formula ${formula.side} ${formula.changed ? "changed" : ""} ${picked?.formula === index ? "picked" : ""}`}
      role="button"
      tabIndex={0}
      onMouseEnter={point}
      onFocus={point}
      onMouseLeave={leave}
      onBlur={leave}
      onKeyDown={onKeyDown}
      onClick={({ target, currentTarget }) => {
        if (getSelection()?.isCollapsed === false) return;
        pick((target as Element).closest(".term") ?? currentTarget.querySelector(".term"));
      }}
    >
      <span class="gutter">{index + 1}</span>
      <pre>{body}</pre>
      {formula.origin && (
        <span class="provenance">
          <Prose text={describe(formula.origin)} />
        </span>
      )}
    </div>
  );
}

/** The formula's text as nested spans, one for each subterm. Subterms come outermost first. */
function nest({ text, subterms }: Formula, cursor: number): ComponentChildren {
  let next = 0;
  const within = (start: number, end: number): ComponentChildren[] => {
    const parts: ComponentChildren[] = [];
    let position = start;
    for (let range = subterms[next]; range && range[0] < end; range = subterms[next]) {
      const subterm = next++;
      parts.push(
        text.slice(position, range[0]),
        <span class={subterm === cursor ? "term cursor" : "term"} data-subterm={subterm}>
          {within(...range)}
        </span>,
      );
      position = range[1];
    }
    return [...parts, text.slice(position, end)];
  };
  return within(0, text.length);
}
