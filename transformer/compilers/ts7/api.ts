// TypeScript 7 is a separate process behind `typescript/sync`. Its types are imported from a development alias.

import type * as Ast from "typescript-7/ast" with { "resolution-mode": "import" };
import type * as Fs from "typescript-7/fs" with { "resolution-mode": "import" };
import type * as Sync from "typescript-7/sync" with { "resolution-mode": "import" };
import type { InstalledTypeScript } from "../installed-typescript.js";
import { withKnownPipes } from "./bun-pipes.js";

export type { Ast, Sync };

export interface Ts7 {
  readonly version: string;
  readonly sync: typeof Sync;
  readonly ast: typeof Ast;
  readonly fs: typeof Fs;
  readonly api: Sync.API;
}

/**
 * Starts the compiler's process. The package can import itself as `typescript` whatever it was installed as. Paths are
 * relative to this process's directory.
 */
export function startTs7({ version, require }: InstalledTypeScript): Ts7 {
  const sync: typeof Sync = require("typescript/sync");
  const api = withKnownPipes(() => new sync.API({ cwd: process.cwd() }));
  return {
    version,
    sync,
    ast: require("typescript/ast"),
    fs: require("typescript/fs"),
    api,
  };
}
