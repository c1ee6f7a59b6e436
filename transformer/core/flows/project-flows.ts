// flows/ finds where the results of overloaded operators go once their type is `any`, within a file and into the files
// that import it.
import type ts from "typescript";
import { memo } from "../../util/memo.js";
import type { ImportGraph } from "../import-graph.js";
import { findNodes } from "../sites/find-nodes.js";
import { Scopes } from "../sites/scopes.js";
import type { FileSites, Site } from "../sites/site.js";
import type { Project } from "../types.js";
import { after, type Holding, within } from "./holding.js";
import { ValueFlow } from "./value-flow.js";

/** The results that other files can reach. The name of an export, or of a property, begins each path. */
interface Leaving {
  readonly exports: readonly Holding[];
  readonly properties: readonly Holding[];
}

/** The sites of one file where a flow begins. */
type Results = readonly (readonly [Site, Holding])[];

export interface FlowFile {
  readonly source: FileSites;
  readonly results: Results;
  readonly hasNumericResults: boolean;
}

const NOTHING: Leaving = { exports: [], properties: [] };

/** The expression of each site. The span of a whole statement includes its semicolon. */
export function expressionsOf({ syntax, file }: Scopes, sites: readonly Site[]): ts.Node[] {
  return findNodes(syntax, file, sites).map((node) =>
    node.kind === syntax.kinds.ExpressionStatement
      ? (node as ts.ExpressionStatement).expression
      : node,
  );
}

/** Facts about other files. They are rebuilt each round, because they depend on that round's decisions. */
export class ProjectFlows {
  private readonly leaving = new Map<string, Leaving>();
  /** Whether a result anywhere is typed as a number. Otherwise only operands typed `any` need be looked at. */
  readonly hasNumericResults: boolean;

  constructor(
    private readonly project: Project,
    private readonly graph: ImportGraph,
    private readonly files: ReadonlyMap<string, FlowFile>,
  ) {
    this.hasNumericResults = [...files.values()].some((file) => file.hasNumericResults);
  }

  scopesOf(fileName: string): Scopes {
    return Scopes.of(this.project.syntax, this.project.tree(fileName));
  }

  /** The files that one can see through imports, and that can reach the protocol. */
  filesSeenBy(fileName: string): FlowFile[] {
    return [...this.graph.importedBy([fileName])].flatMap((each) => this.files.get(each) ?? []);
  }

  /** The flow of a file's own results, and of those that it imports. Nothing if there are none. */
  flowIn(fileName: string, results: Results): ValueFlow | undefined {
    for (const each of this.graph.linksOf(fileName)?.imports ?? []) this.readLeaving(each);
    return this.follow(fileName, results);
  }

  /** A text that changes whenever the results that a file hands on do. */
  resultsLeaving(fileName: string): string {
    const { exports, properties } = this.readLeaving(fileName);
    const sorted = (holdings: readonly Holding[]): string[] =>
      holdings.map((each) => JSON.stringify(each)).sort();
    return [...sorted(exports), ...sorted(properties)].join();
  }

  private readLeaving(fileName: string): Leaving {
    if (this.leaving.has(fileName)) return this.leaving.get(fileName) as Leaving;
    // The project lists each file after those that it imports, which keeps this from recursing.
    const needed = this.graph.importedBy([fileName]);
    for (const each of this.project.fileNames) {
      if (!needed.has(each)) continue;
      memo(this.leaving, each, () => {
        const file = this.files.get(each);
        const flow = file && this.follow(each, file.results);
        return flow
          ? { exports: flow.at(this.scopesOf(each).file), properties: flow.namedProperties }
          : NOTHING;
      });
    }
    return this.leaving.get(fileName) ?? NOTHING;
  }

  private follow(fileName: string, results: Results): ValueFlow | undefined {
    const { imports = [], specifiers = [] } = this.graph.linksOf(fileName) ?? {};
    const imported = imports.map((each) => this.leaving.get(each) ?? NOTHING);
    const sites = results.map(([site]) => site);
    if (sites.length === 0 && imported.every((each) => each === NOTHING)) return undefined;

    const scopes = this.scopesOf(fileName);
    const flow = new ValueFlow(scopes);
    for (const [index, node] of expressionsOf(scopes, sites).entries())
      flow.add(node, results[index][1]);
    for (const { properties } of new Set(imported))
      for (const { certainty, path } of properties)
        flow.addProperty(path[0], { certainty, path: path.slice(1) });
    for (const [specifier, node] of importsIn(scopes))
      for (const [index, { exports }] of imported.entries())
        if (specifiers[index] === specifier)
          for (const holding of exports) addImport(flow, scopes, node, holding);
    return flow;
  }
}

/** Each declaration or call that imports a module, with its specifier. */
function importsIn(scopes: Scopes): [string | undefined, ts.Node][] {
  const { syntax, file } = scopes;
  const declarations = [...file.statements].map((statement): [ts.Node | undefined, ts.Node] => {
    const { moduleSpecifier } = statement as ts.ImportDeclaration;
    const reference = (statement as ts.ImportEqualsDeclaration).moduleReference;
    return [moduleSpecifier ?? (reference as ts.ExternalModuleReference)?.expression, statement];
  });
  const calls = [...scopes.tokensOf("import"), ...scopes.tokensOf("require")].flatMap(
    ({ parent }): [ts.Node | undefined, ts.Node][] =>
      syntax.isCall(parent) ? [[parent.arguments?.[0], parent]] : [],
  );
  return [...declarations, ...calls].map(([specifier, node]) => [syntax.keyOf(specifier), node]);
}

/** `holding` is that of the imported module as a whole. */
function addImport(flow: ValueFlow, scopes: Scopes, node: ts.Node, holding: Holding): void {
  const { kinds } = scopes.syntax;
  const named = ({
    name,
    propertyName = name,
  }: ts.ImportSpecifier | ts.ExportSpecifier): Holding | undefined =>
    after(propertyName.text, holding);
  if (node.kind === kinds.ImportDeclaration) {
    const { importClause: clause } = node as ts.ImportDeclaration;
    if (clause) flow.add(clause, after("default", holding));
    const bindings = clause?.namedBindings;
    if (bindings?.kind === kinds.NamespaceImport) flow.add(bindings, holding);
    else for (const each of bindings?.elements ?? []) flow.add(each, named(each));
  } else if (node.kind === kinds.ExportDeclaration) {
    const { exportClause: clause } = node as ts.ExportDeclaration;
    if (!clause) flow.add(scopes.file, holding);
    else if (clause.kind === kinds.NamespaceExport)
      flow.add(scopes.file, within(clause.name.text, holding));
    else
      for (const each of clause.elements) {
        const exported = named(each);
        flow.add(scopes.file, exported && within(each.name.text, exported));
      }
  } else flow.add(node, holding);
}
