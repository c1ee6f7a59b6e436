import { dirname } from "node:path";
import type { Compiler, Config } from "../../compilers/compiler.js";
import { badSetup, SetupError } from "../../core/diagnostics.js";
import {
  DECLARATION_FILE,
  isInLibrary,
  JAVASCRIPT_FILE,
  TYPESCRIPT_FILE,
} from "../../core/file-names.js";
import { formatByExtension, isCommonJs } from "../../core/module-format.js";
import { loweredSourceMap, withInlineMap } from "../../core/source-maps.js";
import { findUp, normalizePath, realName, shownPath, systemPath } from "../../files/paths.js";
import { readSource } from "../../files/source-files.js";
import { printWarnings, SourceError } from "../source-error.js";
import { checkedModule } from "../workspace/checked-module.js";
import { isInPackageOnProtocol, typesOf } from "../workspace/host-imports.js";
import type { Module } from "../workspace/open-project.js";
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

const PRESERVES_SYMLINKS =
  process.env.NODE_PRESERVE_SYMLINKS === "1" ||
  /--preserve-symlinks(?!\S)/.test(`${process.execArgv.join(" ")} ${process.env.NODE_OPTIONS}`);

function isInModulePackage(path: string): boolean {
  const manifest = findUp(dirname(path), "package.json");
  return manifest !== undefined && JSON.parse(readSource(manifest)).type === "module";
}

/** What Node's two module systems need to know of a TypeScript file. */
export class ModuleLoader {
  private readonly workspace = new Workspace({
    directory: process.cwd(),
    tsconfig: process.env[ENVIRONMENT.tsconfig],
    trace: process.env[ENVIRONMENT.trace] === "1",
    overrides: forRunning,
  });
  /** The imports that nothing could resolve when their files were analysed. */
  private readonly unfollowed = new Set<string>();
  /** The compiler is itself a module, and loading it must not ask for the compiler. */
  private isBusy = false;

  handles(path: string): boolean {
    const isOurs = (): boolean => {
      const kind = this.workspace.kindOf(path);
      return kind === "plain" ? this.module(path).file?.lowered !== undefined : kind === "compiled";
    };
    return this.unlessBusy(isOurs) ?? false;
  }

  /** A file runs in the format that the compiler emits it in, and plain JavaScript in the one that it is written in. */
  isCommonJs(path: string): boolean {
    const { workspace } = this;
    if (workspace.kindOf(path) === "plain" && !formatByExtension(path))
      return workspace.module(path).file?.source.style !== "import" && !isInModulePackage(path);
    return isCommonJs(path, {
      compilerVersion: workspace.compiler.version,
      options: workspace.configOf(path).options,
      isInModulePackage: () => isInModulePackage(path),
    });
  }

  /** The user's file that TypeScript takes an import for, which covers `.js` for `.ts`, no extension, and `paths`. */
  resolve(specifier: string, importer: string): string | undefined {
    const from = normalizePath(importer);
    if (specifier.startsWith("node:") || isInLibrary(from)) return undefined;
    return this.unlessBusy(() => {
      const { workspace } = this;
      if (workspace.kindOf(from) !== "compiled") return undefined;
      const found = workspace.compiler.resolve(
        workspace.configOf(from),
        specifier,
        from,
        this.isCommonJs(from),
      );
      if (!found || isInLibrary(found)) return undefined;
      if (
        !TYPESCRIPT_FILE.test(found) &&
        !(specifier.startsWith(".") && JAVASCRIPT_FILE.test(found))
      )
        return undefined;
      // Node runs a file once, however many links lead to it.
      return systemPath(PRESERVES_SYMLINKS ? found : realName(found));
    });
  }

  /** Another hook may resolve an import in a way that nothing here foresaw. By then the importer has been compiled. */
  checkResolved(specifier: string, importer: string, path: string): void {
    const from = normalizePath(importer);
    if (!this.unfollowed.has(`${from}\0${specifier}`)) return;
    this.unlessBusy(() => {
      const target = typesOf(path);
      if (
        !target ||
        !(isInLibrary(target) || DECLARATION_FILE.test(target)
          ? isInPackageOnProtocol(target)
          : this.workspace.module(target).file)
      )
        return;
      throw new SetupError(
        badSetup(
          `Node takes '${specifier}' in '${shownPath(from)}' for '${shownPath(path)}', but TypeScript cannot resolve it, so operators on ` +
            "what it exports would stay native. Add it to 'paths' in tsconfig.json.",
        ),
      );
    });
  }

  /** Prints a file's warnings as it is loaded. */
  warn(path: string): void {
    this.unlessBusy(() => {
      if (this.workspace.kindOf(path)) printWarnings(this.workspace.module(path).file);
    });
  }

  compile(path: string): string {
    return this.unlessBusy(() => {
      const { fileName, compilation, file } = this.module(path);
      if (file?.lowered && this.workspace.kindOf(path) === "plain")
        return withInlineMap(
          file.lowered.text,
          loweredSourceMap(fileName, file.source.text, file.lowered),
        );
      const syntaxErrors = compilation.syntaxErrors(fileName);
      if (syntaxErrors.length > 0) throw new SourceError(syntaxErrors);
      return compilation.javascript(fileName);
    }) as string;
  }

  private module(path: string): Module {
    const module = checkedModule(this.workspace, path);
    for (const { importer, specifier, target } of this.workspace.unresolvedImports(path))
      if (!target) this.unfollowed.add(`${importer}\0${specifier}`);
    return module;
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
