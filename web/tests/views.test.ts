// Reading a proof: the overview, the linked panes, the debugger, the tree and the report.
import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { CONTRACTS, click, example, Project, pane, settled, shows, visit } from "./harness";

const SOURCE = `${CONTRACTS}
#[trusted]
#[ensures(result < 10)]
fn digit() -> u8 { 4 }

#[ensures(result < 20)]
fn two_digits() -> u8 { digit() + digit() }

#[requires(n > 2)]
fn wrong(n: u8) -> u8 {
    let less = n - 3;
    100 / less
}

#[requires(n < 100)]
#[ensures(result == n + 7)]
fn borrows(n: u8) -> u8 {
    let mut total = n;
    let pointer = &mut total;
    *pointer += 7;
    total
}
`;

test("the overview lists verdicts, and a counterexample stands at its line", async (t) => {
  const page = await visit(t, (await new Project(t, SOURCE).serve()).address);
  const row = (name: string) => page.locator("tbody tr", { hasText: new RegExp(`^${name}`) });
  await shows(row("two_digits"), /proved.*ms.*digit.*trusted/);
  await shows(row("wrong"), /refuted.*line 13.*n = 3/);
  await page.getByLabel("Filter functions").fill("refuted");
  await shows(page.locator("tbody"), /^wrong/);
  await page.getByRole("link", { name: "wrong" }).click();
  await shows(page.locator(".source"), /100 \/ less.*when called with n = 3.*less = 0.*14/);
  await shows(page.locator(".row.executed"), "let less = n - 3;");
  await page.locator(".formula", { hasText: "precondition, line 10" }).hover();
  await shows(page.locator(".row:has(.origin)"), "#[requires(n > 2)]");
});

test("the debugger walks both ways, and says what a `&mut` points to", async (t) => {
  const page = await visit(t, (await new Project(t, SOURCE).serve()).address, "borrows");
  const [variables, active] = [pane(page, "Variables"), page.locator(".row:has(.active)")];
  const walk = async (button: string, statement: string) => {
    await click(page, button);
    await shows(active, statement);
  };
  await shows(active, "let mut total = n;");
  await walk("Forwards ▸", "let pointer");
  await walk("Forwards ▸", "*pointer += 7;");
  await shows(variables.getByRole("row"), /^pointer&mut u8→ total = n_1$/);
  await click(page, "Forwards ▸");
  await shows(variables.locator("tr.changed"), /^totalu8n \+ 7$/);
  await walk("◂ Back", "*pointer += 7;");
  await shows(variables.getByRole("row"), /^totalu8n_1$/);
});

test("the tree folds, is searched, and explains a step", async (t) => {
  const project = new Project(t, example("binary_search.rs"));
  const page = await visit(t, (await project.serve()).address, "binary_search");
  const branch = page.getByRole("treeitem", { name: "never: a[middle] is out of bounds" });
  assert.equal(await branch.getAttribute("aria-expanded"), "false");
  await page.getByLabel("Search the proof").fill("out of bounds");
  await page.getByLabel("Search the proof").press("Enter");
  await shows(page.locator('[aria-selected="true"]'), "out of bounds");
  await page.getByText("The certificate:").click();
  await shows(page.locator(".reasons"), /from the goal.*arithmetic/s);
  await page.getByLabel("Search the proof").fill("ifElseSplit");
  await page.getByLabel("Search the proof").press("Enter");
  await shows(page.locator(".step-details .change.added"), /assume.*key/);
});

test("a tree of 50,000 nodes draws only the rows in view", async (t) => {
  const body = "    x = !x; x = !x; x = !x; x = !x;\n".repeat(25);
  const calls = "    let x = flips(x);\n".repeat(500);
  const source = `${CONTRACTS}fn flips(mut x: bool) -> bool {\n${body}    x\n}
#[ensures(result == x)]\nfn long(x: bool) -> bool {\n${calls}    x\n}\n`;
  const page = await visit(t, (await new Project(t, source).serve()).address, "long");
  const placeholder = await page.getByLabel("Search the proof").getAttribute("placeholder");
  assert.ok(Number(placeholder?.replace(/\D/g, "")) >= 50_000, placeholder ?? "");
  await page.getByRole("tree").press("End");
  await shows(page.locator('.closed:is([aria-selected="true"] *)'), /close|certificate/);
  await settled(page);
  await page.getByRole("tree").press("ArrowUp");
  await click(page, "◂ Back");
  await settled(page);
  assert.ok((await page.getByRole("treeitem").count()) < 200);
  assert.ok((await page.locator("*").count()) < 5_000);
});

test("both themes fit 1280 pixels, and the choice is kept", async (t) => {
  const page = await visit(t, (await new Project(t, SOURCE).serve()).address, "wrong");
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.keyboard.press("t");
  await page.reload();
  await settled(page);
  assert.notEqual(await background(), light);
  const overflowing = await page.evaluate(() =>
    [...document.querySelectorAll("html, .toolbar, header")]
      .filter((element) => element.scrollWidth > element.clientWidth)
      .map((element) => element.outerHTML),
  );
  assert.deepEqual(overflowing, []);
});

const MARKUP = "</script><img src=x onerror=document.title=1><!--";

test("the report needs no server, changes nothing, and shows text as text", async (t) => {
  const source = `${CONTRACTS}// ${MARKUP}
#[ensures(result > 0)]
fn shout(n: u8) -> u8 { if n == 7 { panic!("${MARKUP}") } let _text = "${MARKUP}"; 1 }`;
  const project = new Project(t, source);
  assert.equal(project.verify("--html", "report.html"), 1);
  const report = pathToFileURL(project.path("report.html"));
  for (const address of [report, (await project.serve()).address]) {
    const page = await visit(t, address, "shout");
    await shows(pane(page, "Source"), `// ${MARKUP}`);
    await shows(page.locator("output"), "1 open goal");
    await page.getByRole("treeitem").first().click();
    await shows(pane(page, "Goal"), MARKUP);
    assert.equal(await page.locator("img").count(), 0);
    assert.equal(await page.title(), "shout - rustydl");
    const controls = page.getByRole("button", { name: /^(Auto|Cut|Undo)$/ });
    assert.equal(await controls.count(), address === report ? 0 : 3);
  }
});
