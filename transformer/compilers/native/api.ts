// TypeScript 7 is a separate process behind `typescript/sync`. Its types are imported from a development alias.
import type * as Ast from "typescript-7/ast" with { "resolution-mode": "import" };
import type * as Fs from "typescript-7/fs" with { "resolution-mode": "import" };
import type * as Sync from "typescript-7/sync" with { "resolution-mode": "import" };

export type { Ast, Sync };

export interface Native {
  readonly version: string;
  readonly sync: typeof Sync;
  readonly ast: typeof Ast;
  readonly fs: typeof Fs;
  readonly api: Sync.API;
}

/** `require` belongs to the TypeScript package, which can name itself whatever it was installed as. */
export function startNative(require: NodeJS.Require, cwd: string): Native {
  const sync: typeof Sync = require("typescript/sync");
  return {
    version: require("./package.json").version,
    sync,
    ast: require("typescript/ast"),
    fs: require("typescript/fs"),
    api: new sync.API({ cwd }),
  };
}
