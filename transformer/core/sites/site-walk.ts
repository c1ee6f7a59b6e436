// The state of one walk over a file: the nodes still to visit, and the sites found so far.
import type ts from "typescript";
import { OperandReader } from "./operand-reader.js";
import type { Role } from "./roles.js";
import { Scopes } from "./scopes.js";
import type { Operand, Site, SiteDetails, Span } from "./site.js";
import type { Syntax } from "./syntax.js";

export interface Visit {
  readonly node: ts.Node;
  readonly role: Role;
  /** The operand that this node computes, to be linked to its site. */
  readonly operand?: Operand;
  /** The end of the statement, when the node is all of one. */
  readonly statementEnd?: number;
}

/** It uses an explicit stack and no recursion, since generated code has chains of thousands of terms. */
export class SiteWalk {
  readonly read: OperandReader;
  readonly text: string;
  readonly sites: Site[] = [];
  readonly pending: Visit[] = [];
  readonly enums: Span[] = [];
  readonly scopes: Scopes;
  /** Operands that were described early, by the nodes that a later visit will queue. */
  private readonly awaited = new Map<ts.Node, Operand>();

  constructor(
    readonly syntax: Syntax,
    file: ts.SourceFile,
    readonly everything: boolean,
  ) {
    this.text = file.text;
    this.scopes = Scopes.of(syntax, file);
    this.read = new OperandReader(syntax, this.text, file.fileName);
  }

  push(node: ts.Node | undefined, role: Role = "value", operand?: Operand): void {
    if (node) this.pending.push({ node, role, operand: operand ?? this.awaited.get(node) });
  }

  readonly pushValue = (node: ts.Node): void => this.push(node);

  readonly isPrimitive = ({ form }: Operand): boolean =>
    !this.everything && (form === "literal" || form === "primitive");

  /** Describes a child as an operand, and queues it. */
  operand(node: ts.Node, role: Role = "value"): Operand {
    const operand = this.read.operand(node);
    this.push(node, role, operand);
    return operand;
  }

  /** Describes a node deeper down as an operand, without queueing it. */
  laterOperand(node: ts.Node): Operand {
    const operand = this.read.operand(node);
    this.awaited.set(node, operand);
    return operand;
  }

  add(details: SiteDetails, span: Span, at: Span, operands: Operand[], computes?: Operand): void {
    // An operand with no text is a syntax error, which TypeScript reports.
    if (operands.some(({ start, end }) => start >= end)) return;
    const inEnum = this.enums.some(({ start, end }) => start <= span.start && span.end <= end);
    const site: Site = {
      start: span.start,
      end: span.end,
      at,
      operands,
      height: 1,
      inEnum,
      ...details,
    };
    this.sites.push(site);
    if (computes) computes.site = site;
  }
}
