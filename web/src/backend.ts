import type { At, Calls, Report } from "./protocol";

type Range = [start: number, end: number];

export class Refusal extends Error {
  constructor(
    message: string,
    /** The part of the command that is at fault. */
    readonly range: Range | null = null,
  ) {
    super(message);
  }
}

export function asRefusal(error: unknown): Refusal {
  return error instanceof Refusal ? error : new Refusal(String(error));
}

const embedded = document.getElementById("report")?.textContent;
const report: Report | null = embedded ? JSON.parse(embedded) : null;

/** Whether this page is a saved report, with no server behind it. */
export const readOnly = report !== null;

export async function call<Name extends keyof Calls>(
  name: Name,
  request: Calls[Name][0],
): Promise<Calls[Name][1]> {
  const message = { call: name, ...request };
  const answer = report ? lookUp(report, message) : await post(message);
  return answer as Calls[Name][1];
}

async function post(request: object): Promise<unknown> {
  const token = new URLSearchParams(location.search).get("token");
  const response = await fetch("/api", {
    method: "POST",
    headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
    body: JSON.stringify(request),
  }).catch(() => {
    throw new Refusal("The server has stopped. Your steps are kept: run `rustydl ui` again.");
  });
  if (!response.ok) throw new Refusal(await response.text());
  const { result, error } = await response.json();
  if (error) throw new Refusal(error.message, error.range);
  return result;
}

function lookUp(report: Report, request: Partial<At> & { call: keyof Calls; file?: string }) {
  const need = <T>(value: T | undefined, what: string): T => {
    if (value === undefined) throw new Refusal(`This report leaves out ${what}.`);
    return value;
  };
  switch (request.call) {
    case "overview":
      return report.overview;
    case "source":
      return need(report.sources[request.file ?? ""], "this file");
    case "proof":
      return need(report.proofs[request.proof ?? ""], "this function: it has no proof");
    case "goal": {
      const goals = report.goals[request.proof ?? ""];
      const [goal, formulas] = need(goals?.[request.node ?? 0], "this goal, to stay small");
      return { ...goal, formulas: formulas.map((index) => report.formulas[index]) };
    }
    default:
      throw new Refusal("This report is read-only.");
  }
}
