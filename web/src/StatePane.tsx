import type { Variable } from "./protocol";

interface Props {
  state: Variable[];
  onBack: (() => void) | undefined;
  onForwards: (() => void) | undefined;
}

/** The debugger: the symbolic values of the variables before the statement about to run. */
export function StatePane({ state, onBack, onForwards }: Props) {
  return (
    <section class="pane state-pane" aria-label="Variables">
      <header>
        <h2>Variables</h2>
        <span class="spacer" />
        <button type="button" disabled={!onBack} onClick={onBack} title="Previous statement ([)">
          ◂ Back
        </button>
        <button
          type="button"
          disabled={!onForwards}
          onClick={onForwards}
          title="Next statement (])"
        >
          Forwards ▸
        </button>
      </header>
      <div class="scroll">
        {state.length === 0 && <p class="hint">No variable has a value here.</p>}
        <table>
          <tbody>
            {state.map(({ name, type, value, pointsTo, changed }) => (
              <tr class={changed ? "changed" : ""}>
                <th>{name}</th>
                <td class="muted">{type}</td>
                <td>
                  {pointsTo && <span class="pointer">→ {pointsTo} = </span>}
                  {value}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
