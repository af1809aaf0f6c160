// What the server refuses. Every request goes to the test's own server; only its headers lie.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { type IncomingMessage, type OutgoingHttpHeaders, request } from "node:http";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { CONTRACTS, Project } from "./harness";

test("the server's guards", async (t) => {
  const outside = new Project(t, "secret");
  const source = `${CONTRACTS}#[ensures(result)]\nfn yes() -> bool { true }`;
  const project = new Project(t, source);
  project.write("notes.txt", "secret");
  const { address } = await project.serve();
  const token = address.searchParams.get("token") ?? "";
  const send = async (path: string, headers: OutgoingHttpHeaders = {}, body?: string) => {
    const method = body === undefined ? "GET" : "POST";
    const sent = request({ host: "127.0.0.1", port: address.port, path, method, headers });
    const [response]: IncomingMessage[] = await once(sent.end(body), "response");
    return { status: response?.statusCode, body: response ? await text(response) : "" };
  };
  const call = (message: object, headers: OutgoingHttpHeaders = {}) =>
    send("/api", { Authorization: `Bearer ${token}`, ...headers }, JSON.stringify(message));
  const overview = { call: "overview", after: null };

  await t.test("it listens on loopback alone", { skip: !existsSync("/proc/net/tcp") }, () => {
    const port = Number(address.port).toString(16).toUpperCase().padStart(4, "0");
    const listening = new RegExp(`(\\w+):${port} 0+:0000 0A`, "g");
    const sockets = [...readFileSync("/proc/net/tcp", "utf8").matchAll(listening)];
    assert.deepEqual(
      sockets.map((socket) => socket[1]),
      ["0100007F"],
    );
  });

  await t.test("the token is needed, and differs between runs", async () => {
    assert.equal((await send(`/?token=${token}`)).status, 200);
    assert.equal((await call(overview)).status, 200);
    const other = (await project.serve()).address.searchParams.get("token");
    for (const wrong of ["", token.slice(0, -1), `${token}0`, other]) {
      assert.equal((await send(`/?token=${wrong}`)).status, 403);
      assert.equal((await call(overview, { Authorization: `Bearer ${wrong}` })).status, 403);
    }
    assert.equal((await send("/")).status, 403);
  });

  await t.test("Host and Origin must be its own", async () => {
    assert.equal((await call(overview, { Origin: address.origin })).status, 200);
    assert.equal((await call(overview, { Host: `localhost:${address.port}` })).status, 200);
    for (const Host of [`other.invalid:${address.port}`, "127.0.0.1:1", "127.0.0.1.invalid"]) {
      assert.equal((await call(overview, { Host })).status, 403);
    }
    for (const Origin of ["http://other.invalid", "null", "http://127.0.0.1:1"]) {
      assert.equal((await call(overview, { Origin })).status, 403);
    }
  });

  await t.test("requests have a size limit, and must make sense", async () => {
    assert.equal((await call({ ...overview, padding: "x".repeat(300_000) })).status, 413);
    assert.equal((await call(overview, { Padding: "x".repeat(40_000) })).status, 431);
    assert.equal((await send(`/api?token=${token}`, {}, "[".repeat(200_000))).status, 400);
    assert.equal((await call({ call: "unheard of" })).status, 400);
    const { revision } = JSON.parse((await call({ call: "proof", proof: "yes" })).body).result;
    const at = { proof: "yes", revision, node: 0 };
    const refusals: [object, RegExp][] = [
      [{ call: "goal", ...at, node: 2 ** 40 }, /has no node/],
      [{ call: "offers", ...at, formula: 99, subterm: 0 }, /no such subterm/],
      [{ call: "undo", ...at, revision: revision + 99 }, /has changed/],
    ];
    for (const [message, reason] of refusals) assert.match((await call(message)).body, reason);
  });

  await t.test("only the project's sources are served", async () => {
    assert.equal(JSON.parse((await call({ call: "source", file: "a.rs" })).body).result, source);
    const climbing = `../${outside.folder.split("/").at(-1)}/a.rs`;
    for (const file of [outside.path("a.rs"), climbing, "notes.txt"]) {
      assert.match((await call({ call: "source", file })).body, /has no such file/);
      assert.equal((await send(`/${file}?token=${token}`)).status, 404);
    }
  });
});
