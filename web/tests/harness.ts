// A project in a folder of its own, the real server on it, and a real browser.
import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { after, type TestContext } from "node:test";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";

const RUSTYDL = resolve(process.env.RUSTYDL ?? "../target/release/rustydl");
/** Only a failing test waits this long. */
const PATIENCE_MILLIS = 90_000;

export const CONTRACTS = "use rustydl_contracts::*;\n";

/** Automation leaves one goal of `four_in_a_row`, and `ROOT` is the value that closes it. */
export const WITNESS = example("scripts/witness.rs");
export const ROOT = "n * n + 3 * n + 1";

export function example(path: string): string {
  return readFileSync(join("../examples", path), "utf8");
}

export interface Server {
  address: URL;
  /** Ends it with no chance to clean up. */
  kill: () => Promise<void>;
}

export class Project {
  readonly folder = mkdtempSync(join(tmpdir(), "rustydl-web-"));
  private readonly servers: ChildProcess[] = [];

  /** Holds `source` as `a.rs`, until the test ends. */
  constructor(test: TestContext, source: string) {
    this.write("a.rs", source);
    test.after(async () => {
      await Promise.all(this.servers.map(kill));
      rmSync(this.folder, { recursive: true });
    });
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  write(name: string, text: string) {
    writeFileSync(this.path(name), text);
  }

  /** The exit status of `rustydl verify a.rs`. */
  verify(...options: string[]): number | null {
    const words = ["verify", "a.rs", "--no-cache", ...options];
    return spawnSync(RUSTYDL, words, { cwd: this.folder }).status;
  }

  async serve(...options: string[]): Promise<Server> {
    const child = spawn(RUSTYDL, ["ui", "a.rs", "--no-open", ...options], {
      cwd: this.folder,
      stdio: ["ignore", "pipe", "inherit"],
    });
    this.servers.push(child);
    for await (const line of createInterface(child.stdout)) {
      return { address: new URL(line), kill: () => kill(child) };
    }
    throw new Error("the server printed no address");
  }
}

async function kill(child: ChildProcess) {
  if (child.kill("SIGKILL")) await once(child, "exit");
}

let browser: Promise<Browser> | undefined;
after(async () => (await browser)?.close());

function launch(): Promise<Browser> {
  const onPath = () => execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" });
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath().trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
}

/** Opens a tab. The test fails if the page throws, breaks its own policy or asks another origin. */
export async function visit(test: TestContext, address: URL, name?: string): Promise<Page> {
  browser ??= launch();
  const page = await (await browser).newPage({ viewport: { width: 1280, height: 760 } });
  page.setDefaultTimeout(PATIENCE_MILLIS);
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) faults.push(message.text());
  });
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== address.origin) faults.push(request.url());
  });
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address.href);
  if (name) {
    await page.getByRole("link", { name, exact: true }).first().click();
    await settled(page);
  }
  return page;
}

/** Waits until the proof and its goal are on show, and no command is running. */
export async function settled(page: Page) {
  await page.locator('.toolbar[aria-busy="false"] ~ main .goal-pane[aria-busy="false"]').waitFor();
}

export function pane(page: Page, name: string): Locator {
  return page.getByRole("region", { name, exact: true });
}

export async function click(page: Page, name: string) {
  await page.getByRole("button", { name, exact: true }).click();
}

/** Waits until `scope` shows `text`. */
export async function shows(scope: Locator, text: string | RegExp) {
  await scope.filter({ hasText: text }).first().waitFor();
}

export async function type(page: Page, command: string) {
  await settled(page);
  await page.getByLabel("Command").fill(command);
  await page.getByLabel("Command").press("Enter");
}
