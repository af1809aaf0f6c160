import { useState } from "preact/hooks";
import { useKeys } from "./hooks";
import type { Failure, FunctionSummary } from "./protocol";
import { count, describe, Prose } from "./text";

export function Status({ status }: { status: string }) {
  return <span class={`status ${status}`}>{status}</span>;
}

export function showValues(values: Failure["values"]): string {
  return values.map(([name, value]) => `${name} = ${value}`).join(", ");
}

function duration(millis: number): string {
  return millis < 1000
    ? `${millis.toFixed(millis < 10 ? 1 : 0)} ms`
    : `${(millis / 1000).toFixed(1)} s`;
}

/** Leads to a function, or to one of its proofs. */
export function Link({ name, proof }: { name: string; proof?: string }) {
  return (
    <a href={`#${new URLSearchParams({ function: name, ...(proof && { proof }) })}`}>
      <code>{proof ?? name}</code>
    </a>
  );
}

export function OverviewPage({ functions }: { functions: FunctionSummary[] }) {
  const [filter, setFilter] = useState("");
  useKeys({ "/": () => document.getElementById("filter")?.focus() });
  const totals = new Map<string, number>();
  for (const { status } of functions) totals.set(status, (totals.get(status) ?? 0) + 1);
  const names = new Set(functions.map(({ name }) => name));
  const shown = functions.filter(({ name, status }) => `${name} ${status}`.includes(filter));
  return (
    <main class="overview">
      <div class="totals">
        <h1>{count(functions.length, "function")}</h1>
        {[...totals].map(([status, total]) => (
          <span class={`status ${status}`}>{`${total} ${status}`}</span>
        ))}
        <span class="spacer" />
        <input
          id="filter"
          type="search"
          aria-label="Filter functions"
          placeholder="Filter by name or status  /"
          onInput={(event) => setFilter(event.currentTarget.value)}
        />
      </div>
      <table>
        <thead>
          <tr>
            <th>Function</th>
            <th>Status</th>
            <th class="number">Time</th>
            <th>What is left</th>
            <th>Depends on</th>
            <th>Assumes</th>
          </tr>
        </thead>
        <tbody>
          {shown.map((summary) => (
            <tr key={summary.name}>
              <td>
                <Link name={summary.name} />
              </td>
              <td>
                <Status status={summary.status} />
              </td>
              <td class="number">{summary.millis !== null && duration(summary.millis)}</td>
              <td>
                {summary.failures.map((failure) => (
                  <div>
                    <Prose text={describe(failure)} />{" "}
                    {failure.input.length > 0 && (
                      <code class="values">{showValues(failure.input)}</code>
                    )}
                  </div>
                ))}
              </td>
              <td>
                {summary.uses.map((name) => (
                  <div>{names.has(name) ? <Link name={name} /> : <code>{name}</code>}</div>
                ))}
              </td>
              <td>
                {summary.assumes.map((assumption) => (
                  <div>
                    <Prose text={assumption} />
                  </div>
                ))}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </main>
  );
}
