import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { readOnly } from "./backend";
import { Help } from "./Help";
import { useKeys, useOverview } from "./hooks";
import { OverviewPage, Status } from "./OverviewPage";
import { ProofPage } from "./ProofPage";
import { Prose } from "./text";

function currentRoute(): URLSearchParams {
  return new URLSearchParams(location.hash.slice(1));
}

function toggleTheme() {
  const root = document.documentElement;
  const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
  const isDark = root.dataset.theme ? root.dataset.theme === "dark" : prefersDark;
  root.dataset.theme = isDark ? "light" : "dark";
  localStorage.setItem("theme", root.dataset.theme);
}

function App() {
  const { value: overview, error } = useOverview();
  const [route, setRoute] = useState(currentRoute);
  const name = route.get("function");
  const proof = route.get("proof") ?? name ?? "";
  const [helping, setHelping] = useState(false);
  useEffect(() => addEventListener("hashchange", () => setRoute(currentRoute())), []);
  useEffect(() => {
    document.title = `${name ?? overview?.title ?? ""} - rustydl`;
  }, [name, overview?.title]);
  useKeys({ o: () => location.assign("#overview"), t: toggleTheme, "?": () => setHelping(true) });

  const summary = overview?.functions.find((candidate) => candidate.name === name);
  return (
    <>
      <header class="masthead">
        <strong>rustydl</strong>
        <a href="#overview" title="Overview (o)">
          {overview?.title}
        </a>
        {summary && <code class="crumb">{summary.name}</code>}
        {summary && <Status status={summary.status} />}
        <span class="spacer" />
        {readOnly && <span class="muted">Read-only report</span>}
        <button type="button" onClick={toggleTheme} title="Light or dark (t)">
          Theme
        </button>
        <button type="button" onClick={() => setHelping(true)} title="Keys and commands (?)">
          Help
        </button>
      </header>
      {error && (
        <p class="banner error" role="alert">
          <Prose text={error.message} />
        </p>
      )}
      {overview?.error && (
        <pre class="banner error" role="alert">
          {overview.error}
        </pre>
      )}
      {overview &&
        (summary ? (
          <ProofPage key={proof} name={proof} summary={summary} overview={overview} />
        ) : (
          <OverviewPage functions={overview.functions} />
        ))}
      {helping && <Help onClose={() => setHelping(false)} />}
    </>
  );
}

const theme = localStorage.getItem("theme");
if (theme) document.documentElement.dataset.theme = theme;
render(<App />, document.body);
