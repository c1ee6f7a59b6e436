// Rules see the user's own tree, so their ranges and fixes need no mapping. The checker behind it is the lowered program's.
import type ts from "typescript";
import type { HostCompiler, ProgramFollower } from "../../compilers/host-compiler.js";
import type { FileState } from "../../core/lower/file-state.js";
import { memo } from "../../util/memo.js";
import { Twins } from "./node-pairs.js";

interface NodeMap<Key, Value> {
  get(key: Key): Value | undefined;
  has(key: Key): boolean;
}

export interface ParserServices {
  readonly program: ts.Program | null;
  readonly esTreeNodeToTSNodeMap: NodeMap<unknown, ts.Node>;
  readonly tsNodeToESTreeNodeMap: NodeMap<ts.Node, unknown>;
}

interface Analysis {
  readonly program: ts.Program;
  readonly files: ReadonlyMap<string, FileState>;
}

/** The services that ask the checker's method of the same name about an ESTree node, which is their last argument. */
const SHORTCUTS = [
  "getContextualType",
  "getResolvedSignature",
  "getSymbolAtLocation",
  "getTypeAtLocation",
  "getTypeFromTypeNode",
  "getTypeOfSymbolAtLocation",
] as const;

function askingAboutTwins(checker: ts.TypeChecker, twins: Twins): ts.TypeChecker {
  const methods = new Map<string | symbol, unknown>();
  return new Proxy(checker, {
    get: (_, name) =>
      memo(methods, name, () => {
        const member = Reflect.get(checker, name);
        return typeof member === "function"
          ? (...given: unknown[]) => member(...given.map((each) => twins.lowered(each)))
          : member;
      }),
  });
}

export class TrueTypes {
  private readonly followers = new Map<unknown, ProgramFollower>();
  private readonly analyses = new WeakMap<ts.Program, Analysis>();

  constructor(private readonly compiler: HostCompiler) {}

  servicesFor(
    stock: ParserServices,
    tree: unknown,
  ): { services: ParserServices; file?: FileState } {
    const { esTreeNodeToTSNodeMap: toTypeScript, tsNodeToESTreeNodeMap: toEsTree } = stock;
    const { program, files } = this.analyse(stock.program as ts.Program);
    const written = toTypeScript.get(tree) as ts.SourceFile;
    const file = files.get(written.fileName);
    if (program === stock.program) return { services: stock, file };

    const twins =
      file?.lowered &&
      new Twins(
        written,
        program.getSourceFile(written.fileName) as ts.SourceFile,
        file.lowered.mapping,
      );
    const checker = twins
      ? askingAboutTwins(program.getTypeChecker(), twins)
      : program.getTypeChecker();
    const shortcuts = SHORTCUTS.map((name) => [
      name,
      (...given: unknown[]) =>
        Reflect.apply(checker[name], checker, given.with(-1, toTypeScript.get(given.at(-1)))),
    ]);
    const services = {
      ...stock,
      ...Object.fromEntries(shortcuts),
      program: { ...program, getTypeChecker: () => checker },
      // The declarations of a symbol are nodes of the lowered program.
      tsNodeToESTreeNodeMap: twins
        ? {
            get: (node: ts.Node) => toEsTree.get(twins.written(node)),
            has: (node: ts.Node) => toEsTree.has(twins.written(node)),
          }
        : toEsTree,
    };
    return { services, file };
  }

  private analyse(base: ts.Program): Analysis {
    const { configFilePath } = base.getCompilerOptions();
    const analysis =
      this.analyses.get(base) ??
      memo(this.followers, configFilePath, () => this.compiler.follower())(base);
    this.analyses.set(base, analysis);
    return analysis;
  }
}
