import type ts from "typescript";
import { isTruthSite, type Site, type Span } from "../../core/sites/site.js";
import type { Mapping } from "../../core/text/mapping.js";
import { memo } from "../../util/memo.js";

/** The innermost node around a span. */
function nodeAround(root: ts.Node, { start, end }: Span): ts.Node {
  const child = root.forEachChild((each) =>
    each.pos <= start && end <= each.end ? each : undefined,
  );
  return child ? nodeAround(child, { start, end }) : root;
}

/** Pairs the nodes of a file as it was written with those of its lowered text. */
export class NodePairs {
  private readonly known = new Map<ts.Node, ts.Node>();
  /** The rewritten operators, by where they start. The operand of a test stands for itself. */
  private readonly operators = new Map<number, [Site, Span][]>();

  constructor(
    private readonly writtenFile: ts.SourceFile,
    private readonly loweredFile: ts.SourceFile,
    private readonly mapping: Mapping,
  ) {
    for (const [site, span] of mapping.rewritten)
      if (!isTruthSite(site)) memo(this.operators, site.start, () => []).push([site, span]);
  }

  /** The lowered node for a node of the written file. Any other value is returned as it is. */
  lowered(value: unknown): unknown {
    const node = value as ts.Node | undefined;
    if (typeof node?.pos !== "number" || node.getSourceFile?.() !== this.writtenFile) return value;
    return node === this.writtenFile
      ? this.loweredFile
      : memo(this.known, node, () => this.find(node));
  }

  written(node: ts.Node): ts.Node {
    if (node?.getSourceFile?.() !== this.loweredFile) return node;
    if (node === this.loweredFile) return this.writtenFile;
    let found = nodeAround(this.writtenFile, this.originOf(node));
    while (found.kind !== node.kind && found.parent?.end === found.end) found = found.parent;
    return found;
  }

  private originOf(node: ts.Node): Span {
    return this.mapping.spanToOriginal({ start: node.getStart(), end: node.end });
  }

  private find(node: ts.Node): ts.Node {
    const [start, end] = [node.getStart(), node.end];
    const call = this.operators.get(start)?.find(([site]) => site.end === end)?.[1];
    const innermost = nodeAround(
      this.loweredFile,
      call ?? { start: this.mapping.toLowered(start), end: this.mapping.toLowered(end, "before") },
    );
    // A node that begins or ends with an operator is longer than its own tokens show.
    for (let each = innermost; each.parent; each = each.parent) {
      const origin = each === innermost ? { start, end } : this.originOf(each);
      if (origin.start < start || origin.end > end) break;
      if (each.kind === node.kind) return each;
    }
    return innermost;
  }
}
