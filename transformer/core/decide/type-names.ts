// Names types for messages: briefly, and a set of flags by the name that the user knows it by.
import type { Span } from "../sites/site.js";

const LONGEST = 48;
const NAMED_FLAGS = /NamedFlags<((?:"(?:\\.|[^"\\])*"(?: \| )?)+)(?:, "([^"]*)")?>/g;

export function shortened(text: string): string {
  const oneLine = text.replace(/\s+/g, " ");
  return oneLine.length > LONGEST ? `${oneLine.slice(0, LONGEST - 1)}…` : oneLine;
}

/** The quoted names of the first set of flags in a type. */
export function flagNamesIn(typeText: string): string[] {
  return new RegExp(NAMED_FLAGS.source).exec(typeText)?.[1].match(/"(?:\\.|[^"\\])*"/g) ?? [];
}

/** A set has no name in its type unless it was given one, so the text around the operand is searched for one. */
function nameOfSet(names: readonly string[], text: string, operand: Span): string | undefined {
  const members = names.map((name) => name.slice(1, -1)).filter((name) => /^\w+$/.test(name));
  // Vue's tools write `Perm.value.Read`.
  const access = (also: readonly string[]): RegExp =>
    new RegExp(`([\\w$]+)(?:\\.value)?\\.(?:${[...members, ...also].join("|")})\\b`);
  const written = text.slice(operand.start, operand.end);
  const last = /(\w+)\W*$/.exec(written)?.[1];
  const annotation =
    last && new RegExp(`\\b${last}\\??: (?:FlagsOf<typeof )?([A-Z][\\w$]*)(?!<)\\b`).exec(text);
  return (access(["none", "all", "from", "of", "parse"]).exec(written) ||
    annotation ||
    (members.length > 0 && access([]).exec(text)) ||
    undefined)?.[1];
}

export function typeName(type: { readonly text: string }, text: string, operand: Span): string {
  const named = type.text.replace(NAMED_FLAGS, (whole: string, _names: string, label = "Flags") => {
    const names = flagNamesIn(whole);
    return label !== "Flags"
      ? label
      : (nameOfSet(names, text, operand) ??
          `Flags<${names.slice(0, 2).join(" | ")}${names.length > 2 ? " | …" : ""}>`);
  });
  return shortened(named);
}

/** The name whose letters differ least from those of `wanted`, in any order, which finds a typing slip. */
export function nearestTo(wanted: string, names: readonly string[]): string {
  const distance = (name: string): number => {
    const rest = [...name.toLowerCase()];
    const lacking = [...wanted.toLowerCase()].filter(
      (letter) => !rest.includes(letter) || !rest.splice(rest.indexOf(letter), 1),
    );
    return lacking.length + rest.length;
  };
  return shortened(names.reduce((best, name) => (distance(name) < distance(best) ? name : best)));
}
