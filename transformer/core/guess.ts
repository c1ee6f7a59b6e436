// A throwaway text in which each site is a call that the checker can type, so that one check types every chain.
// It may be rough: only decisions that hold in the lowered program are kept.
import {
  BINARY,
  COMPARISON,
  isComparison,
  type MethodName,
  namesOf,
  reflectionOf,
  UNARY,
} from "../../runtime/protocol/operators.js";
import { CHAIN_LIMIT } from "./diagnostics.js";
import type { FileScope } from "./lower/file-scope.js";
import type { Part } from "./lower/parts.js";
import type { Site } from "./sites/site.js";

const GUESSER = "__tsDunderGuess";

export const GUESS_FILE = `${GUESSER}.d.ts`;

/** The method that a guess at this site stands for, if it can be guessed at all. */
export function guessedMethod(site: Site): MethodName | undefined {
  if (site.inEnum || site.height > CHAIN_LIMIT + 1) return undefined;
  if (site.kind === "getitem")
    return site.inChain || site.underNew || site.operands[0].form === "this"
      ? undefined
      : "getitem";
  return site.kind === "unary" || site.kind === "binary" ? site.name : undefined;
}

/** Turning these into calls loses narrowing, so they are guessed only once the project is seen to overload them. */
export function disturbsNarrowing(method: MethodName): boolean {
  return method === "getitem" || isComparison(method);
}

/** a | b  →  guess.or(a)(b). Handing back the method itself keeps its overloads, generics and contextual typing. */
export function guessForm(scope: FileScope, site: Site): Part[] {
  const [first, second] = site.operands.map((_, index) => scope.operand(site, index).parts);
  const call = [`${GUESSER}.${guessedMethod(site)}(`, ...first, ")(", ...(second ?? []), ")"];
  return scope.stripsDeclines ? [`${GUESSER}.answered(`, ...call, ")"] : call;
}

export function guessDeclarations(): string {
  const method = (name: MethodName): string => `{ [Symbol.${name}]: M } | {} | null | undefined`;
  const reflected = (name: MethodName): string =>
    `<R>(right: { [Symbol.${name}](left: any): R }): R`;
  const members = [
    "answered<T>(value: T | typeof Symbol.notImplemented): T",
    "add(left: string): (right: unknown) => string",
    ...namesOf(UNARY).flatMap((name) => [
      `${name}(operand: bigint): () => bigint`,
      `${name}<M>(operand: ${method(name)}): M & (() => number)`,
    ]),
    // Most sites are plain numbers, which the first overloads answer without inference.
    ...namesOf(BINARY).flatMap((name) => [
      `${name}(left: number): { (right: number): number; (right: string): string; ${reflected(reflectionOf(name))}; (right: unknown): number }`,
      `${name}<M>(left: ${method(name)}): M & { (right: bigint): bigint; ${reflected(reflectionOf(name))}; (right: unknown): number }`,
    ]),
    ...namesOf(COMPARISON).map(
      (name) =>
        `${name}<M>(left: ${method(name)}): M & { ${reflected(reflectionOf(name))}; (right: unknown): boolean }`,
    ),
    "getitem<M>(container: { [Symbol.getitem]: M }): M",
    "getitem<T>(container: T): <K extends keyof T>(key: K) => T[K]",
  ];
  return `\ndeclare global { const ${GUESSER}: { ${members.join("; ")} } }\nexport {};\n`;
}
