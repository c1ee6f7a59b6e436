import { Sources } from "../util/sources.js";
import type { Compiler } from "./compiler.js";
import { requireTypeScript } from "./installed-typescript.js";
import { familyOf } from "./versions.js";

/** The compiler of the project in this directory. Only the one that is needed is loaded. */
export function loadCompiler(directory: string, sources = new Sources()): Compiler {
  const installed = requireTypeScript(directory);
  const Implementation =
    familyOf(installed.version) === "classic"
      ? (require("./ts5/compiler.js") as typeof import("./ts5/compiler.js")).ClassicCompiler
      : (require("./ts7/compiler.js") as typeof import("./ts7/compiler.js")).NativeCompiler;
  return new Implementation(installed, sources);
}
