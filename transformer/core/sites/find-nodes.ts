import type ts from "typescript";
import { lastAtMost } from "../../util/binary-search.js";
import type { Span } from "./site.js";
import type { Syntax } from "./syntax.js";

/** The innermost node around each span. Each search starts from the last, which keeps a long chain linear. */
export function findNodes(
  { kinds }: Syntax,
  file: ts.SourceFile,
  spans: readonly Span[],
): ts.Node[] {
  const path: ts.Node[] = [file];
  // TypeScript 7's lists are linked, so they are copied to be searched.
  const lists = new Map<unknown, ts.Node[]>();
  return spans.map(({ start, end }) => {
    const covers = (node: ts.Node | undefined): ts.Node | undefined =>
      node && node.pos <= start && end <= node.end ? node : undefined;
    const inList = (list: ts.NodeArray<ts.Node>): ts.Node | undefined => {
      if (start < list.pos || list.end < end) return undefined;
      const nodes = lists.get(list) ?? [...list];
      lists.set(list, nodes);
      return covers(nodes[lastAtMost(nodes, start, (node) => node.pos)]);
    };
    while (path.length > 1 && !covers(path[path.length - 1])) path.pop();
    for (
      let child = path[path.length - 1].forEachChild(covers, inList);
      child;
      child = child.forEachChild(covers, inList)
    )
      path.push(child);
    // A span that is a computed key asks about the member that has that key.
    return path[path.length - (path[path.length - 1].kind === kinds.ComputedPropertyName ? 2 : 1)];
  });
}
