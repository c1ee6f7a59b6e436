// What only the language server does.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import { CancellationTokenSource } from "vscode-jsonrpc/node";
import { FILES, lspFor, M, MAIN, untilTestEnds, VEC } from "./editors.mjs";
import { PackedProject } from "./packed-project.mjs";

const PATIENTLY = { timeout: 30_000 };

async function started(files, options) {
  const project = new PackedProject("", { ...FILES, ...files }, { version: "7.1" });
  const server = untilTestEnds(lspFor(project, options));
  await server.open(M);
  return {
    project,
    server,
    hover: async (marked) => (await server.hover(M, server.find(M, marked))).text,
  };
}

function processes() {
  return execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .flatMap(([id, parent, state]) =>
      state.startsWith("Z") ? [] : { id: Number(id), parent: Number(parent) },
    );
}

function descendantsOf(ancestor, all = processes()) {
  return all
    .filter(({ parent }) => parent === ancestor)
    .flatMap(({ id }) => [id, ...descendantsOf(id, all)]);
}

test("it follows a file that is not open, and one that is new, with no word from the client", async () => {
  const { project, server, hover } = await started({
    "src/made.ts": 'import { Vec } from "./vec.js"; export const made = new Vec(1) | new Vec(2);',
    [M]: 'import { made } from "./made.js"; export const twice = 2 * made;',
  });
  expect(await hover("^twice")).toBe("const twice: Vec");
  project.write({
    "src/vec.ts": VEC.replace(
      "[Symbol.rmul](factor: number): Vec",
      "[Symbol.rmul](factor: number): Other",
    ),
  });
  expect(await hover("^twice")).toBe("const twice: Other");
  project.write({
    "src/added.ts": 'import { Vec } from "./vec.js"; export const made = new Vec(1) == new Vec(2);',
  });
  await server.replace(M, "./made.js", "./added.js");
  expect(await hover("* ^made")).toContain("made: boolean");
});

test("a client that does not pull diagnostics has them pushed", async () => {
  const { server } = await started({ [M]: `${MAIN}a & b;` }, { pulls: false });
  const codes = () => server.pushed.get(M)?.map(({ code }) => code);
  await expect.poll(codes, PATIENTLY).toEqual([77001]);
  await server.replace(M, "a & b", "a | b");
  await expect.poll(codes, PATIENTLY).toEqual([]);
});

test("a cancelled request is answered as cancelled, and the next one in full", async () => {
  const { server, hover } = await started();
  const source = new CancellationTokenSource();
  const asked = server.ask("diagnostic", M, {}, source.token);
  source.cancel();
  await expect(asked).rejects.toMatchObject({ code: -32800 });
  expect(await hover("^tripled =")).toBe("const tripled: Vec");
});

test("one whose cancellation arrives with it does not wait for the engine", async () => {
  const { server } = await started();
  let answers = "";
  server.child.stdout.on("data", (data) => (answers += data));
  const request = {
    method: "textDocument/diagnostic",
    params: { textDocument: { uri: server.uri(M) } },
  };
  const messages = [
    { id: "slow", ...request },
    { id: "early", ...request },
    { method: "$/cancelRequest", params: { id: "early" } },
  ].map((message) => JSON.stringify({ jsonrpc: "2.0", ...message }));
  server.child.stdin.write(
    messages.map((text) => `Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`).join(""),
  );
  await expect.poll(() => answers, PATIENTLY).toContain('"id":"slow"');
  expect(answers).toMatch(/"id":"early","error":{"code":-32800.*"id":"slow"/s);
});

test("compilers that die are started again, with the unsaved text", async () => {
  const { server, hover } = await started();
  await server.replace(M, "last = tripled.size", "last = 2 * tripled");
  expect(await hover("^last")).toBe("const last: Vec");
  const compilers = descendantsOf(server.child.pid);
  expect(compilers.length).toBeGreaterThanOrEqual(3);
  for (const id of compilers) process.kill(id, "SIGKILL");
  await server.replace(M, "2 * tripled", "a == tripled");
  expect(await hover("^last")).toBe("const last: boolean");
  expect(await server.diagnostics(M)).toEqual([]);
  expect((await server.ask("foldingRange", M)).length).toBeGreaterThan(0);
});

test.each([
  [
    "shutdown and exit",
    async ({ connection }) => {
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
    },
  ],
  ["the end of its input", ({ child }) => child.stdin.end()],
  ["SIGTERM", ({ child }) => child.kill()],
  ["SIGKILL", ({ child }) => child.kill("SIGKILL")],
])("no process outlives %s", async (_, end) => {
  const { server } = await started();
  await server.diagnostics(M);
  const compilers = descendantsOf(server.child.pid);
  expect(compilers.length).toBeGreaterThan(0);
  await Promise.all([once(server.child, "exit"), end(server)]);
  await expect
    .poll(() => processes().filter(({ id }) => compilers.includes(id)), PATIENTLY)
    .toEqual([]);
});

test("with an older TypeScript, it says what to use instead", async () => {
  const server = untilTestEnds(lspFor(new PackedProject("", FILES)));
  await expect(server.ready).rejects.toThrow(/needs TypeScript 7.1 or later.*ts-dunder\/editor/);
});
