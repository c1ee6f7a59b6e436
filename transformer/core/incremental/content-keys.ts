import { memo } from "../../util/memo.js";
import type { ImportGraph } from "../import-graph.js";

export type Digest = (...parts: unknown[]) => string;

/**
 * Tarjan's strongly connected components: the sets of files that import one another, each after those that it imports.
 * It uses an explicit stack, since import chains can be long.
 */
function cyclesInOrder(
  fileNames: readonly string[],
  importsOf: (fileName: string) => readonly string[],
): string[][] {
  const cycles: string[][] = [];
  const unfinished: string[] = [];
  /** For a file in `unfinished`, the lowest place there that it reaches. */
  const reach = new Map<string, number>();
  const path: { fileName: string; place: number; next: number }[] = [];
  const enter = (fileName: string): void => {
    reach.set(fileName, unfinished.length);
    path.push({ fileName, place: unfinished.push(fileName) - 1, next: 0 });
  };
  for (const root of fileNames) {
    if (!reach.has(root)) enter(root);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const imported = importsOf(top.fileName)[top.next];
      if (imported === undefined) {
        path.pop();
        if (reach.get(top.fileName) !== top.place) continue;
        const cycle = unfinished.splice(top.place);
        for (const member of cycle) reach.set(member, Number.POSITIVE_INFINITY);
        cycles.push(cycle.sort());
      } else if (!reach.has(imported)) enter(imported);
      else {
        reach.set(
          top.fileName,
          Math.min(reach.get(top.fileName) as number, reach.get(imported) as number),
        );
        top.next++;
      }
    }
  }
  return cycles;
}

/**
 * Gives each file a key that changes whenever it, or any file that it can see, changes. Only the files that are asked
 * about are digested.
 */
export function contentKeys(
  graph: ImportGraph,
  contentOf: (fileName: string) => unknown,
  digest: Digest,
): (fileName: string) => string {
  const { fileNames } = graph;
  const importsOf = (fileName: string): readonly string[] => {
    const links = graph.linksOf(fileName);
    return links?.opaque ? fileNames : (links?.imports ?? []);
  };
  const keys = new Map<string, string>();
  const ownKey = (root: string): string | undefined => {
    const pending = (names: readonly string[]): string[] => names.filter((each) => !keys.has(each));
    const unkeyed = new Map<string, string[]>();
    const cycles = cyclesInOrder(pending([root]), (each) =>
      memo(unkeyed, each, () => pending(importsOf(each))),
    );
    for (const cycle of cycles) {
      const key = digest(
        cycle.map((fileName) => {
          const links = graph.linksOf(fileName);
          return [
            fileName,
            links && contentOf(fileName),
            links,
            importsOf(fileName).map((each) => keys.get(each)),
          ];
        }),
      );
      for (const fileName of cycle) keys.set(fileName, key);
    }
    return keys.get(root);
  };
  const globals = digest(
    fileNames.filter((fileName) => graph.linksOf(fileName)?.global).map(ownKey),
  );
  return (fileName) => `${ownKey(fileName)}${globals}`;
}
