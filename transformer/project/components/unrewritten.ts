// The formats whose operators ts-dunder cannot reach. Their virtual text asks only whether what they import is tagged.
import { METHOD_NAMES } from "../../../runtime/protocol/operators.js";
import { badSetup, SetupError } from "../../core/diagnostics.js";
import { shownPath } from "../../util/paths.js";
import type { Module } from "../open-project.js";
import type { Format, VirtualText } from "./format.js";

const ALLOWANCE = "ts-dunder-allow";

const IMPORT = /^[ \t]*import\s+([\w$\s,{}*]+?)\s*from\s*(["'][^"'\n]+["'])/gm;

/** The tagged types that a type is, holds or returns, within three steps. */
const HOLDS = `type Keys = ${METHOD_NAMES.map((name) => `typeof Symbol.${name}`).join(" | ")};
type Holds<T, Steps = 0> = 0 extends 1 & T ? never : T extends object
  ? [Extract<keyof T, Keys>] extends [never]
    ? Steps extends [[[0]]] ? never
      : T extends (...args: never) => infer R ? Holds<Awaited<R>, [Steps]>
      : T extends readonly (infer E)[] ? Holds<E, [Steps]>
      : { [K in keyof T]-?: Holds<T[K], [Steps]> }[keyof T]
    : T
  : never;`;

export const UNREWRITTEN: Format = {
  virtualise(_: string, text: string): VirtualText {
    const imports = [...text.matchAll(IMPORT)];
    const names = imports.flatMap(
      ([, clause]) => clause.match(/(?<![\w$])(?!(?:type|as)\b)[\w$]+(?![\w$]|\s+as\b)/g) ?? [],
    );
    const probes = names.flatMap((name) => [
      `null! as Holds<typeof ${name}>; //? ${name}`,
      `null! as Holds<${name}>; //? ${name}`,
    ]);
    const lines = text.includes(ALLOWANCE)
      ? []
      : [...imports.map(([whole]) => `${whole};`), HOLDS, ...probes];
    return {
      text: [...lines, "export default null as any;"].join("\n"),
      extension: ".ts",
      ranges: [],
    };
  },
};

export function refuseTaggedImports(
  component: string,
  { fileName, compilation, file }: Module,
): void {
  if (!file) return;
  const probes = [...(file.lowered ?? file.source).text.matchAll(/^(null! as .*); \/\/\? (.*)$/gm)];
  const spans = probes.map(({ index, 1: probe }) => ({ start: index, end: index + probe.length }));
  const found = compilation
    .view()
    .typesAt([{ fileName, spans }])[0]
    .findIndex(({ members }) => members.some(({ tagged }) => tagged));
  if (found < 0) return;
  throw new SetupError(
    badSetup(
      `'${shownPath(component)}' imports '${probes[found][2]}', which is or gives a tagged value, and ts-dunder does not rewrite this format: a test of that value would always pass. ` +
        `Use it in a .ts file and import the result. If no operator or test touches it here, say so with a comment that holds '${ALLOWANCE}'.`,
    ),
  );
}
