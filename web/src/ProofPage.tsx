import { useMemo, useState } from "preact/hooks";
import { call, type Refusal, readOnly } from "./backend";
import { GoalPane } from "./GoalPane";
import { useCall, useKeys } from "./hooks";
import { Link } from "./OverviewPage";
import type { FunctionSummary, Overview, Place, Proof } from "./protocol";
import { SourcePane } from "./SourcePane";
import { StatePane } from "./StatePane";
import { Progress, Toolbar } from "./Toolbar";
import { TreePane } from "./TreePane";
import { Prose } from "./text";
import { type Session, useSession } from "./useSession";

interface Props {
  summary: FunctionSummary;
  overview: Overview;
}

export function ProofPage({ name, summary, overview }: Props & { name: string }) {
  const { session, busy, error, setError } = useSession(name, overview.generation);
  const progress = overview.progress !== null && <Progress steps={overview.progress} />;
  const siblings = session?.proof.siblings ?? [];
  const misfit = session?.proof.misfit;
  const notices = [
    error?.message,
    session?.proof.warning,
    misfit && `The script no longer fits at “${misfit.step}”: ${misfit.message}`,
  ];
  return (
    <>
      {session ? (
        <Toolbar session={session} busy={busy} onError={setError}>
          {progress}
        </Toolbar>
      ) : (
        progress && <div class="toolbar">{progress}</div>
      )}
      {siblings.length > 1 && (
        <nav class="toolbar" aria-label="Proofs of this function">
          {siblings.map((sibling) =>
            sibling === name ? (
              <code>{sibling}</code>
            ) : (
              <Link name={summary.name} proof={sibling} />
            ),
          )}
        </nav>
      )}
      {notices.map(
        (notice) =>
          notice && (
            <p class="banner" role="alert">
              <Prose text={notice} />
            </p>
          ),
      )}
      {session ? (
        <Panes {...{ summary, overview, session, busy }} onError={setError} />
      ) : (
        <main class="panes lone">
          <SourcePane
            home={summary.place}
            generation={overview.generation}
            path={[]}
            active={summary.failures[0]?.place ?? null}
            origin={null}
            failures={summary.failures}
          />
        </main>
      )}
    </>
  );
}

interface PanesProps extends Props {
  session: Session;
  busy: boolean;
  onError: (error: Refusal | null) => void;
}

function Panes({ summary, overview, session, busy, onError }: PanesProps) {
  const { proof, tree, at, trail, select, walk, change } = session;
  const goal = useCall("goal", at);
  const [origin, setOrigin] = useState<Place | null>(null);
  const path = useMemo(
    () => tree.pathTo(at.node).flatMap((node) => tree.statementAt(node)?.place ?? []),
    [tree, at.node],
  );
  const editable = !readOnly && !busy && tree.isOpenGoal(at.node);
  const statement = tree.statementAt(at.node);
  const type = (command: string) => change(() => call("run", { ...at, command }));
  const run = (command: string) => void type(command).then(onError);

  const walkTo = (node: number | undefined) => (node === undefined ? undefined : () => walk(node));
  const back = walkTo(tree.previousStatement(at.node));
  const forwards =
    editable && statement ? () => run("step") : walkTo(tree.nextStatement(at.node, trail));
  const focus = (selector: string) => () => document.querySelector<HTMLElement>(selector)?.focus();
  useKeys({
    "[": back,
    "]": forwards,
    "1": focus(".formula"),
    "2": focus("#tree"),
    "/": focus("#search"),
    ":": focus("#command"),
  });

  return (
    <main class="panes">
      <div class="column">
        <SourcePane
          home={summary.place}
          generation={overview.generation}
          path={path}
          active={goal.value?.next ?? goal.value?.claim?.place ?? null}
          origin={origin}
          failures={summary.failures}
        />
        <StatePane state={goal.value?.state ?? []} onBack={back} onForwards={forwards} />
      </div>
      <GoalPane {...{ at, goal, editable }} onPoint={setOrigin} onRun={run} onType={type} />
      <div class="column">
        <TreePane tree={tree} selected={at.node} onSelect={select} />
        {(proof.script || !proof.saved) && (
          <ScriptPane
            proof={proof}
            onRevert={() => change(() => call("revert", at)).then(onError)}
          />
        )}
      </div>
    </main>
  );
}

function ScriptPane({ proof, onRevert }: { proof: Proof; onRevert: () => void }) {
  return (
    <section class="pane script-pane" aria-label="Script">
      <header>
        <h2>Script</h2>
        <span class="muted clipped">{proof.scriptPath}</span>
        <span class="spacer" />
        {!readOnly && !proof.saved && (
          <button type="button" onClick={onRevert} title="Go back to the saved script">
            Revert
          </button>
        )}
      </header>
      <pre class="scroll">{proof.script.replace(/^ {2}/gm, "")}</pre>
    </section>
  );
}
