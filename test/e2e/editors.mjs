// The project that the editor tests open, and the servers that they open it in.
import { onTestFinished } from "vitest";
import { LspClient } from "../support/lsp-client.mjs";
import { tsconfig } from "../support/project.mjs";
import { TsServer } from "../support/tsserver.mjs";

export const VEC = `export class Vec {
  constructor(readonly size: number) {}

  /** Joins two vectors. */
  [Symbol.or](other: Vec): Vec {
    return new Vec(this.size | other.size);
  }
  [Symbol.rmul](factor: number): Vec {
    return new Vec(factor * this.size);
  }
  [Symbol.eq](other: Vec): boolean {
    return this.size === other.size;
  }
  scale(factor: number, mode?: "up" | "down"): Vec {
    return factor * this;
  }
}
export class Other {
  [Symbol.or](other: Other): Other {
    return other;
  }
}
export const unused = 1;
`;

export const MAIN = `import { Vec, Other } from "./vec.js";
const a = new Vec(1), b = new Vec(2), box = { inner: { held: a } };
export const joined = a | b, tripled = 3 * joined, last = tripled.size;
box.inner.held |= joined;
export const others = new Other() | new Other();
function take(first: number, second: Vec) {
  const local = second | joined;
  return local.scale(first).scale(local.size) | a;
}
take(1, a | b);
`;

export const FILES = { "src/vec.ts": VEC, "src/main.ts": MAIN, "tsconfig.json": tsconfig() };
export const M = "src/main.ts";

export function tsserverFor(
  project,
  script = project.path("node_modules/typescript/lib/tsserver.js"),
) {
  const log = ["--logVerbosity", "normal", "--logFile", project.path("tsserver.log")];
  const server = new TsServer(script, project.directory, [
    "--pluginProbeLocations",
    project.directory,
    ...log,
  ]);
  return Object.defineProperty(server, "failures", {
    get: () =>
      project.read("tsserver.log").match(/ts-dunder: .*\n.*|Exception on executing.*/g) ?? [],
  });
}

export function lspFor(project, options) {
  return new LspClient(
    [project.path("node_modules/.bin/ts-dunder"), "lsp"],
    project.directory,
    options,
  );
}

export function untilTestEnds(server) {
  onTestFinished(() => server.close());
  return server;
}
