// Adds the plugin to bunfig.toml, by insertions alone.
import { join } from "node:path";
import { type AST, getStaticTOMLValue, parseTOML } from "toml-eslint-parser";
import { unusable } from "./json-edits.js";
import type { Package } from "./package.js";
import type { Plan } from "./plan.js";

const PLUGIN = "ts-dunder/bun";

/** `bun run`, `bun test` and the bundler behind `Bun.serve` each read a list of their own. */
const LISTS = [["preload"], ["test", "preload"], ["serve", "static", "plugins"]];

interface Entry {
  readonly node: AST.TOMLKeyValue | AST.TOMLTable;
  /** Its key, after those of the tables around it. */
  readonly path: readonly string[];
}

function entriesOf(nodes: readonly Entry["node"][], parent: readonly string[]): Entry[] {
  return nodes.flatMap((node) => {
    const path = [...parent, ...getStaticTOMLValue(node.key)];
    const table = node.type === "TOMLTable" ? node : node.value;
    return [{ node, path }, ...("body" in table ? entriesOf(table.body, path) : [])];
  });
}

function parseToml(path: string, text: string): Entry[] {
  try {
    return entriesOf(parseTOML(text).body[0].body, []);
  } catch (error) {
    throw unusable(path, `has a syntax error (${(error as Error).message})`);
  }
}

function withPlugin(fileName: string, text: string, key: readonly string[]): string {
  const entries = parseToml(fileName, text);
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  const insert = (at: number, added: string, into = text): string =>
    into.slice(0, at) + added + into.slice(at);
  const sharedSteps = ({ path }: Entry): number => {
    const differs = path.findIndex((step, index) => step !== key[index]);
    return differs < 0 ? path.length : differs;
  };
  const lineFor = (depth: number): string => `${key.slice(depth).join(".")} = ["${PLUGIN}"]`;

  // The list itself, or else the innermost table that it belongs in.
  const holder = entries
    .filter((each) => sharedSteps(each) === each.path.length)
    .sort((a, b) => sharedSteps(b) - sharedSteps(a))[0];
  if (holder?.node.type === "TOMLKeyValue") {
    const { value } = holder.node;
    const [start, end] = value.range;
    if (value.type === "TOMLInlineTable")
      return insert(
        start + 1,
        ` ${lineFor(holder.path.length)}${value.body.length > 0 ? "," : " "}`,
      );
    if ([getStaticTOMLValue(value)].flat().includes(PLUGIN)) return text;
    return value.type === "TOMLArray"
      ? insert(start + 1, `"${PLUGIN}"${value.elements.length > 0 ? ", " : ""}`)
      : insert(start, `["${PLUGIN}", `, insert(end, "]"));
  }
  // A table that dotted keys have begun may not get a header.
  const depth = holder?.path.length ?? 0;
  const isDotted = entries.some(
    (each) =>
      each.node.type === "TOMLKeyValue" &&
      sharedSteps(each) > depth &&
      each.node.parent === (holder?.node ?? entries[0].node.parent),
  );
  if (depth < key.length - 1 && !isDotted)
    return `${text.trimEnd()}${lineEnd}${lineEnd}[${key.slice(0, -1).join(".")}]${lineEnd}${lineFor(key.length - 1)}${lineEnd}`;
  if (!holder) return lineFor(0) + lineEnd + text;
  const headerEnd = text.indexOf(lineEnd, holder.node.key.range[1]);
  return insert(headerEnd < 0 ? text.length : headerEnd, lineEnd + lineFor(depth));
}

export function configureBun(plan: Plan, own: Package): void {
  const runsBun = Object.values(own.manifest.scripts ?? {}).some((script) =>
    /\bbun (?:test|--|(?:run )?\S+\.[cm]?[jt]s)/.test(script),
  );
  if (!runsBun && !own.has("@types/bun", "bun-types") && own.files(/^bunfig\.toml$/).length === 0)
    return;
  const path = join(own.directory, "bunfig.toml");
  let text = plan.read(path) ?? "";
  for (const key of LISTS) text = withPlugin(path, text, key);
  plan.write(path, text, PLUGIN);
}
