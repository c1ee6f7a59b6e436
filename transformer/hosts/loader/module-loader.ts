import { dirname } from "node:path";
import type { Compiler, Config } from "../../compilers/compiler.js";
import { isInLibrary, JAVASCRIPT_FILE, TYPESCRIPT_FILE } from "../../core/file-names.js";
import { isCommonJs } from "../../core/module-format.js";
import { findUp, normalizePath } from "../../files/paths.js";
import { readSource } from "../../files/source-files.js";
import { SourceError } from "../source-error.js";
import { Workspace } from "../workspace/workspace.js";

/** How `ts-dunder run` tells the loader in its child process of its flags. */
export const ENVIRONMENT = { trace: "TS_DUNDER_TRACE", tsconfig: "TS_DUNDER_TSCONFIG" } as const;

/** Output for Node to run at once, whatever the tsconfig says of output on disk. */
function forRunning({ jsx }: Config["options"], compiler: Compiler): Config["options"] {
  const jsxMode = (name: string): unknown => compiler.makeConfig("/", { jsx: name }).options.jsx;
  const unset = [
    "outDir",
    "declarationDir",
    "sourceRoot",
    "mapRoot",
    "sourceMap",
    "declaration",
    "declarationMap",
    "emitDeclarationOnly",
    "isolatedDeclarations",
  ];
  return {
    ...Object.fromEntries(unset.map((name) => [name, undefined])),
    inlineSourceMap: true,
    inlineSources: true,
    rewriteRelativeImportExtensions: false,
    jsx:
      jsx === undefined || jsx === jsxMode("preserve") || jsx === jsxMode("react-native")
        ? jsxMode("react-jsx")
        : jsx,
  };
}

/** What Node's two module systems need to know of a TypeScript file. */
export class ModuleLoader {
  private readonly workspace = new Workspace({
    directory: process.cwd(),
    tsconfig: process.env[ENVIRONMENT.tsconfig],
    trace: process.env[ENVIRONMENT.trace] === "1",
    overrides: forRunning,
  });
  /** The compiler is itself a module, and loading it must not ask for the compiler. */
  private isBusy = false;

  handles(path: string): boolean {
    return this.unlessBusy(() => this.workspace.handles(normalizePath(path))) ?? false;
  }

  /** A file runs in the format that the compiler emits it in. */
  isCommonJs(path: string): boolean {
    return isCommonJs(path, {
      compilerVersion: this.workspace.compiler.version,
      options: this.workspace.configOf(normalizePath(path)).options,
      isInModulePackage() {
        const manifest = findUp(dirname(path), "package.json");
        return manifest !== undefined && JSON.parse(readSource(manifest)).type === "module";
      },
    });
  }

  /** The user's file that TypeScript takes an import for, which covers `.js` for `.ts`, no extension, and `paths`. */
  resolve(specifier: string, importer: string): string | undefined {
    if (
      specifier.startsWith("node:") ||
      isInLibrary(normalizePath(importer)) ||
      !this.handles(importer)
    )
      return undefined;
    return this.unlessBusy(() => {
      const from = normalizePath(importer);
      const found = this.workspace.compiler.resolve(
        this.workspace.configOf(from),
        specifier,
        from,
        this.isCommonJs(importer),
      );
      return found &&
        !isInLibrary(found) &&
        (TYPESCRIPT_FILE.test(found) || (specifier.startsWith(".") && JAVASCRIPT_FILE.test(found)))
        ? found
        : undefined;
    });
  }

  compile(path: string): string {
    const fileName = normalizePath(path);
    return this.unlessBusy(() => {
      const { compilation } = this.workspace.checkedModule(fileName);
      const syntaxErrors = compilation.syntaxErrors(fileName);
      if (syntaxErrors.length > 0) throw new SourceError(syntaxErrors);
      return compilation.javascript(fileName);
    }) as string;
  }

  private unlessBusy<T>(work: () => T): T | undefined {
    if (this.isBusy) return undefined;
    this.isBusy = true;
    try {
      return work();
    } finally {
      this.isBusy = false;
    }
  }
}
