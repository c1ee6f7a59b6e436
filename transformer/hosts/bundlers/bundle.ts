import { createHash } from "node:crypto";
import { existsSync, realpathSync } from "node:fs";
import { isAbsolute } from "node:path";
import { badOptionValue, SetupError, unknownOption } from "../../core/diagnostics.js";
import { isInLibrary } from "../../core/file-names.js";
import { ImportGraph } from "../../core/import-graph.js";
import { loweredSourceMap, type SourceMap } from "../../core/source-maps.js";
import { normalizePath } from "../../files/paths.js";
import { Workspace } from "../workspace/workspace.js";
import type { PluginOptions } from "./types.js";

/** With one of these queries, the module is a file's text or address and not its code. */
const NOT_CODE = /[?&](?:raw|url|inline|worker|sharedworker)(?:[&=]|$)/;

/** What all bundlers share: one analysis for each build, and a module's lowered text from it. */
export class Bundle {
  /** The bundler's root, which it may set before the first module. */
  directory = process.cwd();
  private readonly graphs = new WeakMap<object, ImportGraph>();
  private opened: Workspace | undefined;

  constructor(private readonly options: PluginOptions = {}) {
    const unknown = Object.keys(options).find((key) => key !== "tsconfig");
    if (unknown) throw new SetupError(unknownOption(unknown, ["tsconfig"]));
    if (options.tsconfig !== undefined && typeof options.tsconfig !== "string")
      throw new SetupError(badOptionValue("tsconfig", "the path of a tsconfig file"));
  }

  get workspace(): Workspace {
    this.opened ??= new Workspace({ directory: this.directory, tsconfig: this.options.tsconfig });
    return this.opened;
  }

  /** The file behind a module's id, if it is ours to lower. */
  fileOf(id: string): string | undefined {
    const path = id.replace(/\?.*$/s, "");
    if (
      NOT_CODE.test(id) ||
      !isAbsolute(path) ||
      !/\.[cm]?[jt]sx?$/.test(path) ||
      !existsSync(path)
    )
      return undefined;
    const fileName = normalizePath(realpathSync(path));
    return this.workspace.handles(fileName) ? fileName : undefined;
  }

  transform(fileName: string, code: string): { code: string; map: SourceMap } | undefined {
    const { file } = this.workspace.checkedModule(fileName, code);
    return (
      file?.lowered && {
        code: file.lowered.text,
        map: loweredSourceMap(fileName, file.source.text, file.lowered),
      }
    );
  }

  /** The user's files that the module's types come from. */
  dependenciesOf(fileName: string): string[] {
    const { compilation } = this.workspace.module(fileName);
    const graph = this.graphs.get(compilation) ?? ImportGraph.of(compilation.project);
    this.graphs.set(compilation, graph);
    return [...graph.dependenciesOf([fileName])].filter(
      (path) => path !== fileName && !isInLibrary(path),
    );
  }

  /** Changes whenever the module must be transformed again, which an edit to any other file may cause. */
  fingerprint(fileName: string): string {
    try {
      const { file } = this.workspace.module(fileName);
      return createHash("sha256")
        .update(JSON.stringify([file?.lowered?.text, file?.problems ?? []]))
        .digest("hex");
    } catch (error) {
      // The transform will meet the same fault, and report it.
      return String(error);
    }
  }
}
