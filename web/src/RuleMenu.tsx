import { useLayoutEffect, useState } from "preact/hooks";
import { Dialog } from "./Dialog";
import { onKeys, useCall } from "./hooks";
import type { At, Offer } from "./protocol";
import type { Site } from "./Sequent";
import { Outcomes, Prose } from "./text";

interface Props {
  at: At;
  site: Site;
  anchor: DOMRect;
  onChoose: (offer: Offer) => void;
  onClose: () => void;
}

/** What can be done at a subterm, with the result and the rule's text for the marked entry. */
export function RuleMenu({ at, site, anchor, onChoose, onClose }: Props) {
  const { value, error } = useCall("offers", { ...at, ...site });
  const [filter, setFilter] = useState("");
  const [cursor, setCursor] = useState(0);
  const offers = value?.filter(({ title }) => title.toLowerCase().includes(filter)) ?? [];
  const marked = offers[cursor];
  useLayoutEffect(() => {
    document.getElementById(`offer-${cursor}`)?.scrollIntoView({ block: "nearest" });
  }, [cursor]);
  return (
    <Dialog label="Rules" kind="menu" anchor={anchor} onClose={onClose}>
      <div class="choices">
        <input
          aria-label="Filter rules"
          placeholder="Filter rules"
          onInput={(event) => {
            setFilter(event.currentTarget.value.toLowerCase());
            setCursor(0);
          }}
          onKeyDown={onKeys({
            ArrowUp: () => setCursor(Math.max(0, cursor - 1)),
            ArrowDown: () => setCursor(Math.min(offers.length - 1, cursor + 1)),
            Enter: () => marked && onChoose(marked),
          })}
        />
        <div class="scroll" role="menu">
          {offers.map((offer, index) => (
            <button
              type="button"
              role="menuitem"
              id={`offer-${index}`}
              class={offer === marked ? "marked" : ""}
              onMouseMove={() => setCursor(index)}
              onFocus={() => setCursor(index)}
              onClick={() => onChoose(offer)}
            >
              <Prose text={offer.title + (offer.inputs.length > 0 ? "…" : "")} />
            </button>
          ))}
          {value && offers.length === 0 && <p class="hint">No rule applies to this subterm.</p>}
          {error && <p class="fault">{error.message}</p>}
        </div>
      </div>
      {marked && (
        <div class="preview scroll">
          <h3>Result</h3>
          {marked.outcomes ? (
            <Outcomes outcomes={marked.outcomes} />
          ) : (
            <p class="muted">Asks for {marked.inputs.map(({ name }) => name).join(", ")}.</p>
          )}
          {marked.taclet && <h3>Rule</h3>}
          {marked.taclet && <pre class="taclet">{marked.taclet}</pre>}
          <h3>In the script</h3>
          <pre class="taclet">{marked.command}</pre>
        </div>
      )}
    </Dialog>
  );
}
