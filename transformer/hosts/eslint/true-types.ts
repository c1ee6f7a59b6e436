// Rules see the user's own tree, so their ranges and fixes need no mapping. The checker behind it is the lowered program's.
import type ts from "typescript";
import type { HostCompiler, SuccessiveLowering } from "../../compilers/host-compiler.js";
import type { FileState } from "../../core/lower/file-state.js";
import { memo } from "../../util/memo.js";
import { NodePairs } from "./node-pairs.js";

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

function askingLoweredProgram(checker: ts.TypeChecker, pairs: NodePairs): ts.TypeChecker {
  const methods = new Map<string | symbol, unknown>();
  return new Proxy(checker, {
    get: (_, name) =>
      memo(methods, name, () => {
        const member = Reflect.get(checker, name);
        return typeof member === "function"
          ? (...given: unknown[]) => member(...given.map((each) => pairs.lowered(each)))
          : member;
      }),
  });
}

export class TrueTypes {
  private readonly lowerings = new Map<unknown, SuccessiveLowering>();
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

    const pairs =
      file?.lowered &&
      new NodePairs(
        written,
        program.getSourceFile(written.fileName) as ts.SourceFile,
        file.lowered.mapping,
      );
    const checker = pairs
      ? askingLoweredProgram(program.getTypeChecker(), pairs)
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
      tsNodeToESTreeNodeMap: pairs
        ? {
            get: (node: ts.Node) => toEsTree.get(pairs.written(node)),
            has: (node: ts.Node) => toEsTree.has(pairs.written(node)),
          }
        : toEsTree,
    };
    return { services, file };
  }

  private analyse(base: ts.Program): Analysis {
    const { configFilePath } = base.getCompilerOptions();
    const analysis =
      this.analyses.get(base) ??
      memo(this.lowerings, configFilePath, () => this.compiler.successive())(base);
    this.analyses.set(base, analysis);
    return analysis;
  }
}
