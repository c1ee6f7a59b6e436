// The types of the calls that stand for operators in the guess.

import {
  BINARY,
  type BinaryName,
  COMPARISON,
  type MethodName,
  namesOf,
  reflectionOf,
  UNARY,
} from "../../../runtime/protocol/operators.js";
import { GUESSER } from "../lower/guess-form.js";

export const GUESS_FILE = `${GUESSER}.d.ts`;

/** The rough result of an operator on a union. It is tagged, and a union, wherever the real result is. */
const MIXED = `type Out<T, K extends symbol> = T extends { [_ in K]: (...operands: never) => infer R } ? R : never;
type Plain<T, K extends symbol> = T extends { [_ in K]: unknown } | null | undefined ? never : T;
type Mixed<L, R, K extends symbol, RK extends symbol> = 0 extends 1 & R ? any : Out<L, K> | ([Plain<L, K>] extends [never] ? never
  : Out<R, RK> | ([Plain<R, RK>] extends [never] ? never : Plain<R, RK> extends bigint ? bigint : number));
interface Untyped { "~any": true }`;

export function guessDeclarations(): string {
  const method = (name: MethodName): string => `{ [Symbol.${name}]: M } | null | undefined`;
  const reflected = (name: MethodName): string =>
    `<R>(right: { [Symbol.${name}](left: any): R }): R`;
  const mixed = (left: string, name: BinaryName): string =>
    `<R>(right: R): G.Mixed<${left}, R, typeof Symbol.${name}, typeof Symbol.${reflectionOf(name)}>`;
  const members = [
    "answered<T>(value: T | typeof Symbol.notImplemented): T",
    // Only `any` is assignable to `Untyped`, and an operator on it is guessed to give `any`.
    ...[...namesOf(UNARY), ...namesOf(BINARY), "getitem"].map(
      (name) => `${name}(operand: G.Untyped): any`,
    ),
    "add(left: string): (right: unknown) => string",
    ...namesOf(UNARY).flatMap((name) => [
      `${name}(operand: number): () => number`,
      `${name}(operand: bigint): () => bigint`,
      `${name}<M>(operand: ${method(name)}): M & (() => number)`,
      `${name}<T>(operand: T): () => G.Mixed<T, number, typeof Symbol.${name}, typeof Symbol.${name}>`,
    ]),
    // Most sites are plain numbers, which the first overloads answer without inference.
    ...namesOf(BINARY).flatMap((name) => [
      `${name}(left: number): { (right: G.Untyped): any; (right: number): number; (right: string): string; ${reflected(reflectionOf(name))}; ${mixed("number", name)} }`,
      `${name}<M>(left: ${method(name)}): M & { ${reflected(reflectionOf(name))}; (right: unknown): G.Out<{ [Symbol.${name}]: M }, typeof Symbol.${name}> }`,
      `${name}<L>(left: L): { ${reflected(reflectionOf(name))}; ${mixed("L", name)} }`,
    ]),
    ...namesOf(COMPARISON).map(
      (name) =>
        `${name}<M>(left: ${method(name)} | {}): M & { ${reflected(reflectionOf(name))}; (right: unknown): boolean }`,
    ),
    "getitem<M>(container: { [Symbol.getitem]: M }): M",
    "getitem<T>(container: T): <K extends keyof T>(key: K) => T[K]",
  ];
  const types = `${GUESSER}Types`;
  return `\ndeclare global { namespace ${types} { ${MIXED} } const ${GUESSER}: { ${members.join("; ").replaceAll("G.", `${types}.`)} } }\nexport {};\n`;
}
