// The names that a file's top-level statements declare and mention. A rough reading is enough, since it only steers the
// guess.

import type ts from "typescript";
import { namePattern } from "../../util/name-pattern.js";
import type { Span } from "../sites/site.js";
import type { Syntax } from "../sites/syntax.js";

const NAME = /(?<![\w$]|[^.]\.)[A-Za-z_$][\w$]*/g;
const COMMENT = /\/\*[\s\S]*?\*\/|\/\/.*/g;
const INNER_IMPORT = /\b(?:import|require)\s*\(\s*["'`]([^"'`]*)/g;
const LOCAL = /(?<=\b(?:const|let|var) )[\w$]+/g;

export interface Statement extends Span {
  readonly declares: readonly string[];
  readonly mentions: readonly string[];
}

export interface ImportBinding {
  readonly local: string;
  readonly specifier: string;
  /** The name under which it is exported. A default import has none, since it may stand for any export. */
  readonly exported: string | undefined;
}

export interface TopLevel {
  readonly statements: readonly Statement[];
  readonly imports: readonly ImportBinding[];
  /** The specifiers of `export *`. */
  readonly passedOn: readonly string[];
}

/** The properties that are read from nodes of any kind. */
interface Fields {
  readonly name?: ts.Identifier;
  readonly elements?: readonly ts.ImportSpecifier[];
  readonly declarationList?: ts.VariableDeclarationList;
  readonly importClause?: ts.ImportClause;
  readonly exportClause?: ts.Node;
  readonly moduleSpecifier?: ts.StringLiteral;
}

const topLevels = new WeakMap<ts.SourceFile, TopLevel>();

export function topLevelOf(syntax: Syntax, file: ts.SourceFile): TopLevel {
  if (!topLevels.has(file)) topLevels.set(file, read(syntax, file));
  return topLevels.get(file) as TopLevel;
}

function read({ kinds }: Syntax, { text, statements: nodes }: ts.SourceFile): TopLevel {
  const wordsOf = ({ pos, end }: ts.Node): string[] => text.slice(pos, end).match(NAME) ?? [];
  const statements: Statement[] = [];
  const imports: ImportBinding[] = [];
  const namespaces = new Map<string, string>();
  const passedOn: string[] = [];

  const bind = (clause: ts.Node, specifier: string): void => {
    const { name, elements } = clause as Fields;
    if (name && clause.kind === kinds.NamespaceImport) namespaces.set(name.text, specifier);
    else if (name) imports.push({ local: name.text, specifier, exported: undefined });
    for (const { name, propertyName = name } of elements ?? []) {
      const exported = propertyName.text === "default" ? undefined : propertyName.text;
      imports.push({ local: name.text, specifier, exported });
    }
  };
  const declaredBy = (node: ts.Node): string[] => {
    const { declarationList, name, exportClause } = node as Fields;
    if (declarationList) return declarationList.declarations.flatMap(({ name }) => wordsOf(name));
    const named = name ?? exportClause;
    return named ? wordsOf(named) : ["default"];
  };

  for (const node of nodes) {
    const { importClause, exportClause, moduleSpecifier } = node as Fields;
    if (moduleSpecifier) {
      for (const clause of [importClause, importClause?.namedBindings, exportClause])
        if (clause) bind(clause, moduleSpecifier.text);
      if (node.kind === kinds.ExportDeclaration && !exportClause)
        passedOn.push(moduleSpecifier.text);
      continue;
    }
    const { pos: start, end } = node;
    const written = text.slice(start, end).replace(COMMENT, "");
    const mentions = new Set(written.match(NAME));
    for (const [local, specifier] of written.matchAll(INNER_IMPORT)) {
      mentions.add(local);
      imports.push({ local, specifier, exported: undefined });
    }
    for (const local of written.match(LOCAL) ?? []) mentions.delete(local);
    for (const [namespace, specifier] of namespaces) {
      if (!mentions.has(namespace)) continue;
      const member = new RegExp(`${namePattern(namespace)}\\.([\\w$]+)`, "g");
      for (const [local, exported] of written.matchAll(member)) {
        mentions.add(local);
        imports.push({ local, specifier, exported });
      }
    }
    statements.push({ start, end, declares: declaredBy(node), mentions: [...mentions] });
  }
  return { statements, imports, passedOn };
}
