// The command line of `tsc -b`, which TypeScript 7's API cannot parse.
import { existsSync } from "node:fs";
import { readSource } from "../../util/source-files.js";

const SWITCHES = {
  verbose: "verbose",
  v: "verbose",
  dry: "dry",
  d: "dry",
  force: "force",
  f: "force",
  clean: "clean",
  stopbuildonerrors: "stopBuildOnErrors",
} as const;

export type SolutionFlags = Partial<Record<(typeof SWITCHES)[keyof typeof SWITCHES], boolean>>;

function withResponseFiles(args: readonly string[]): string[] {
  return args.flatMap((argument) => {
    if (!argument.startsWith("@") || !existsSync(argument.slice(1))) return argument;
    return Array.from(
      readSource(argument.slice(1)).matchAll(/"([^"]*)"|\S+/g),
      ([word, quoted]) => quoted ?? word,
    );
  });
}

/** Takes out the flags that only `-b` has. The rest are projects and compiler options. */
export function splitSolutionCommand(args: readonly string[]): {
  flags: SolutionFlags;
  rest: string[];
} {
  const flags: SolutionFlags = {};
  const rest: string[] = [];
  const pending = withResponseFiles(args);
  for (let argument = pending.shift(); argument !== undefined; argument = pending.shift()) {
    const name = /^--?(\w+)$/.exec(argument)?.[1].toLowerCase() ?? "";
    if (Object.hasOwn(SWITCHES, name)) {
      const value = pending[0] === "true" || pending[0] === "false" ? pending.shift() : "true";
      flags[SWITCHES[name as keyof typeof SWITCHES]] = value === "true";
    } else if (name === "builders" && /^[1-9]\d*$/.test(pending[0] ?? "")) pending.shift();
    else rest.push(argument);
  }
  return { flags, rest };
}
