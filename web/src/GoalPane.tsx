import { useState } from "preact/hooks";
import { type Refusal, readOnly } from "./backend";
import { CommandLine } from "./CommandLine";
import { FORMS, Form, type FormSpec } from "./Form";
import type { Answer } from "./hooks";
import type { At, Goal, Offer, Place, Step } from "./protocol";
import { RuleMenu } from "./RuleMenu";
import { Sequent, type Site } from "./Sequent";
import { count, describe, Outcomes, Prose } from "./text";

const SHOWN_LABELS = 4;

interface Props {
  at: At;
  goal: Answer<Goal>;
  /** Whether steps can be taken on this goal now. */
  editable: boolean;
  onPoint: (origin: Place | null) => void;
  onRun: (command: string) => void;
  onType: (command: string) => Promise<Refusal | null>;
}

export function GoalPane({ at, goal, editable, onPoint, onRun, onType }: Props) {
  const [menu, setMenu] = useState<{ site: Site; anchor: DOMRect } | null>(null);
  const [form, setForm] = useState<FormSpec | null>(null);
  const { value, error, stale } = goal;
  const choose = (offer: Offer) => {
    setMenu(null);
    if (offer.inputs.length > 0) setForm(offer);
    else onRun(offer.command);
  };
  const submit = (command: string) => {
    setForm(null);
    onRun(command);
  };
  const pick = (site: Site, anchor: DOMRect) => setMenu({ site, anchor });
  return (
    <section class="pane goal-pane" aria-label="Goal" aria-busy={stale}>
      <header>
        <h2>{value && !value.step ? "Open goal" : "Goal"}</h2>
        <span class="spacer" />
        {!readOnly &&
          FORMS.map((spec) => (
            <button type="button" disabled={!editable} onClick={() => setForm(spec)}>
              {spec.title}
            </button>
          ))}
      </header>
      <div class="scroll">
        {error && <p class="hint">{error.message}</p>}
        {value && (
          <>
            <Heading goal={value} />
            <Sequent
              formulas={value.formulas}
              picked={menu?.site}
              onPoint={onPoint}
              onPick={editable && !stale ? pick : undefined}
            />
            {value.step && <StepDetails step={value.step} />}
            {editable && <p class="hint">Click any subterm to see the rules that apply to it.</p>}
          </>
        )}
      </div>
      {!readOnly && <CommandLine onRun={onType} />}
      {menu && <RuleMenu at={at} {...menu} onChoose={choose} onClose={() => setMenu(null)} />}
      {form && <Form at={at} spec={form} onSubmit={submit} onClose={() => setForm(null)} />}
    </section>
  );
}

function Heading({ goal: { labels, claim } }: { goal: Goal }) {
  const shown = labels.length > SHOWN_LABELS ? ["…", ...labels.slice(-SHOWN_LABELS)] : labels;
  return (
    <div class="heading">
      <div class="muted" title={labels.join(" › ")}>
        <Prose text={shown.join("  ›  ")} />
      </div>
      {claim && (
        <div class="claim">
          <Prose text={describe(claim)} />
        </div>
      )}
    </div>
  );
}

function StepDetails({ step }: { step: Step }) {
  return (
    <div class="step-details">
      <h3>
        Step taken here: <code>{step.rule}</code>
      </h3>
      <Outcomes outcomes={step.outcomes} />
      {step.taclet && (
        <details>
          <summary>The rule's text</summary>
          <pre class="taclet">{step.taclet}</pre>
        </details>
      )}
      {step.reasons.length > 0 && (
        <details>
          <summary>The certificate: {count(step.reasons.length, "reason")}</summary>
          <ol class="reasons">
            {step.reasons.map(({ kind, text }) => (
              <li>
                <span class="muted">{kind}</span>
                <pre>{text}</pre>
              </li>
            ))}
          </ol>
        </details>
      )}
    </div>
  );
}
