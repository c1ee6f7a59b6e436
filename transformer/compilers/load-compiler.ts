import { Sources } from "../util/sources.js";
import type { Compiler } from "./compiler.js";
import { requireTypeScript } from "./installed-typescript.js";
import { apiOf } from "./versions.js";

/** The compiler of the project in this directory. Only the one that is needed is loaded. */
export function loadCompiler(directory: string, sources = new Sources()): Compiler {
  const installed = requireTypeScript(directory);
  const Implementation =
    apiOf(installed.version) === "ts5"
      ? (require("./ts5/compiler.js") as typeof import("./ts5/compiler.js")).Ts5Compiler
      : (require("./ts7/compiler.js") as typeof import("./ts7/compiler.js")).Ts7Compiler;
  return new Implementation(installed, sources);
}
