// Finishing a proof in the page, and keeping the steps.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import {
  CONTRACTS,
  click,
  Project,
  pane,
  ROOT,
  settled,
  shows,
  type,
  visit,
  WITNESS,
} from "./harness";

test("a failing function is finished by clicking, and then `verify` passes", async (t) => {
  const project = new Project(t, WITNESS);
  assert.equal(project.verify(), 1);
  const page = await visit(t, (await project.serve()).address);
  await shows(page.locator("td .status"), "open");
  await page.getByRole("link", { name: "four_in_a_row" }).click();
  await settled(page);
  await page.getByRole("treeitem").first().click();
  await click(page, "Next open goal");
  await shows(page.locator(".claim"), "the postcondition");
  await settled(page);

  await page
    .locator(".formula.right pre", { hasText: "exists" })
    .click({ position: { x: 4, y: 8 } });
  await shows(page.locator(".preview"), "exRight { \\find");
  await page.getByRole("menuitem", { name: "Instantiate" }).click();
  await page.getByLabel("Value of root").fill("n + true");
  await shows(page.getByRole("alert"), "sort error");
  assert.equal(await page.locator(".fault mark").textContent(), "true");
  await page.getByLabel("Value of root").fill("n +");
  await shows(page.getByRole("alert"), "expected");
  await page.getByLabel("Value of root").fill(ROOT);
  await shows(page.locator(".change.added"), `(${ROOT}) * (${ROOT})`);
  await click(page, "Apply");
  await shows(pane(page, "Script"), "instantiate");
  await click(page, "Auto");
  await shows(page.locator("output"), "Proof closed");
  assert.ok(!existsSync(project.path("a.script")));

  await click(page, "Save");
  await shows(page.locator(".masthead .status"), "proved");
  assert.match(project.read("a.script"), /^rustydl script 1\n\nproof four_in_a_row\n/);
  assert.ok(!existsSync(project.path("a.script.draft")));
  assert.equal(project.verify(), 0);
});

test("the same with the keyboard alone", async (t) => {
  const project = new Project(t, WITNESS);
  const page = await visit(t, (await project.serve()).address);
  await page.getByRole("link", { name: "four_in_a_row" }).waitFor();
  const { keyboard } = page;
  for (const key of ["/", "Tab", "Enter"]) await keyboard.press(key);
  await settled(page);
  for (const key of ["1", "ArrowDown", "Enter"]) await keyboard.press(key);
  await page.getByRole("menuitem", { name: "Instantiate" }).waitFor();
  await keyboard.press("Enter");
  await page.getByLabel("Value of root").waitFor();
  await keyboard.type(`${ROOT}\n`);
  await shows(pane(page, "Script"), "instantiate");
  await settled(page);
  await keyboard.press("a");
  await shows(page.locator("output"), "Proof closed");
  await settled(page);
  await keyboard.press("Control+s");
  await shows(page.locator(".masthead .status"), "proved");
});

test("a rule is previewed and applied at a subterm; undo, redo and prune", async (t) => {
  const page = await visit(t, (await new Project(t, WITNESS).serve()).address, "four_in_a_row");
  const script = () => pane(page, "Script").locator("pre").textContent();
  await page.locator(".formula.left pre").click({ position: { x: 3, y: 8 } });
  await page.getByRole("menuitem", { name: "pullOut" }).hover();
  await shows(page.locator(".preview .change.added"), "n == ");
  await page.getByRole("menuitem", { name: "pullOut" }).click();
  await shows(pane(page, "Script"), "apply pullOut at `n` in");
  await type(page, "cut `n >= m`");
  await shows(page.getByRole("alert"), "unknown name m");
  await type(page, "cases `n > 5`");
  await shows(page.locator("output"), "2 open goals");
  const whole = await script();
  await click(page, "Undo");
  await shows(page.locator("output"), "1 open goal");
  await click(page, "Redo");
  await shows(page.locator("output"), "2 open goals");
  assert.equal(await script(), whole);
  await page.getByRole("treeitem", { name: "apply pullOut" }).click();
  await click(page, "Prune");
  await shows(page.locator("output"), "1 open goal");
  assert.equal(await script(), "auto\n");
});

test("neither closing the tab nor killing the server loses a step", async (t) => {
  const project = new Project(t, WITNESS);
  const server = await project.serve();
  const first = await visit(t, server.address, "four_in_a_row");
  await type(first, "cases `n > 5`");
  await shows(first.locator("output"), "2 open goals");
  await first.close();

  const second = await visit(t, server.address, "four_in_a_row");
  await type(second, `instantiate with \`${ROOT}\``);
  await shows(pane(second, "Script"), /cases.*instantiate/s);
  await server.kill();
  await shows(second.getByRole("alert"), "The server has stopped");

  const third = await visit(t, (await project.serve()).address, "four_in_a_row");
  await shows(pane(third, "Script"), /cases.*instantiate/s);
  assert.ok(!existsSync(project.path("a.script")));
});

test("a change on disk is loaded, and the steps are replayed on it", async (t) => {
  const project = new Project(t, WITNESS);
  const page = await visit(t, (await project.serve()).address, "four_in_a_row");
  await type(page, `instantiate with \`${ROOT}\``);
  await shows(pane(page, "Script"), "instantiate");
  project.write("a.rs", `${WITNESS}fn broken(`);
  await shows(page.getByRole("alert"), "unclosed delimiter");
  project.write("a.rs", WITNESS.replace(/n <= [\d_]+/, "n <= 77"));
  await shows(
    pane(page, "Goal"),
    new RegExp(`n <= 77.*\\(${ROOT.replace(/[*+]/g, "\\$&")}\\)`, "s"),
  );
  assert.equal(await page.getByRole("alert").count(), 0);
  project.write("a.rs", WITNESS.replace(/exists\(.*\)\)\]/, "result > 1)]"));
  await shows(page.getByRole("alert"), "The script no longer fits");
});

test("automation shows its progress and can be stopped", async (t) => {
  // Nested quantifiers over cubes keep the solver busy on each goal.
  const claim = (n: number) => `exists(|a: Int, b: Int| a * a * a + b * b * b == int(x + ${n}))`;
  const claims = Array.from({ length: 40 }, (_, n) => claim(n)).join(" && ");
  const project = new Project(t, `${CONTRACTS}#[ensures(${claims})]\nfn hard(x: u32) {}`);
  project.write("a.script", "rustydl script 1\nproof hard\n  execute\n");
  const page = await visit(t, (await project.serve()).address, "hard");
  // With no goal chosen, the macro works through all forty.
  await page.getByRole("tree").press("Home");
  await page.getByTitle("Close what can be closed, on all open goals").click();
  await page.getByLabel("Automation is running").waitFor();
  await click(page, "Stop");
  await shows(page.getByRole("alert"), "stopped; the proof is as it was");
  await shows(page.locator("output"), "40 open goals");
});
