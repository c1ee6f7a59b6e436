import type ts from "typescript";
import type { Span } from "../../core/sites/site.js";
import type { Syntax } from "../../core/sites/syntax.js";
import type { OperandType, View } from "../../core/types.js";
import { CheckerTypes } from "../checker-types.js";
import type { Dialect } from "../dialect.js";
import { findNodes } from "../find-nodes.js";
import type { Ast, Native, Sync } from "./api.js";

function dialectOf({ sync }: Native, checker: Sync.Checker): Dialect {
  const dialect = {
    checker,
    TypeFlags: sync.TypeFlags,
    SymbolFlags: sync.SymbolFlags,
    partsOf: (type: Sync.UnionType) => type.getTypes(),
    targetOf: (type: Sync.Type) => (type.isTypeReference() ? type.getTarget() : type),
    declarationOf: (symbol: Sync.Symbol) => symbol.valueDeclaration?.resolve(),
    globalType: (name: string) => checker.resolveName(name, sync.SymbolFlags.Type),
  };
  return dialect as unknown as Dialect;
}

export class NativeView implements View {
  private readonly checker: Sync.Checker;
  private readonly types: CheckerTypes;

  constructor(
    native: Native,
    private readonly syntax: Syntax,
    readonly program: Sync.Program,
  ) {
    this.checker = program.getProject().checker;
    this.types = new CheckerTypes(dialectOf(native, this.checker));
  }

  typesAt(fileName: string, spans: readonly Span[]): OperandType[] {
    const nodes = findNodes(this.syntax, this.program.getSourceFile(fileName) as unknown as ts.SourceFile, spans);
    const types = this.checker.getTypeAtLocation(nodes as unknown as Ast.Node[]);
    return types.map((type) => this.types.operand(type as unknown as ts.Type));
  }

  one(): OperandType {
    return this.types.operand(this.checker.getNumberLiteralType(1) as unknown as ts.Type);
  }

  /** Go's stacks grow as they need to. */
  resolveExports(): void {}

  declarations(fileName: string): string | undefined {
    if (this.program.getCompilerOptions().stripInternal) return undefined;
    const { outputFiles, diagnostics } = this.program.getDeclarationEmit([fileName]);
    return diagnostics.length > 0 ? undefined : [...outputFiles].find(([name]) => !name.endsWith(".map"))?.[1].text;
  }
}
