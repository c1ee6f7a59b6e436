// The dispatcher's rules at the type level, distributed over unions.
import type { BinaryName, ComparisonName, MethodName, MIRROR, UnaryName } from "./operators.js";
import type { NotImplemented } from "./symbols.js";

/** It admits any value. As a constraint, it keeps literal and tuple types from widening. */
export type Operand =
  | string
  | number
  | bigint
  | boolean
  | symbol
  | null
  | undefined
  | []
  | NonNullable<unknown>
  | unknown[];

type IsAny<T> = 0 extends 1 & T ? true : false;

type Overloads<F> = F extends {
  (...a: infer A1): infer R1;
  (...a: infer A2): infer R2;
  (...a: infer A3): infer R3;
  (...a: infer A4): infer R4;
  (...a: infer A5): infer R5;
  (...a: infer A6): infer R6;
}
  ? [[A1, R1], [A2, R2], [A3, R3], [A4, R4], [A5, R5], [A6, R6]]
  : [];

type FirstAccepting<List, Argument> = List extends [
  infer Head extends [unknown[], unknown],
  ...infer Rest,
]
  ? [Argument] extends [Head[0][0]]
    ? Head
    : FirstAccepting<Rest, Argument>
  : [never[], NotImplemented];

type Signature<
  T,
  Name extends MethodName,
  Argument,
> = SymbolConstructor[Name] extends infer Key extends keyof T
  ? FirstAccepting<Overloads<T[Key]>, Argument>
  : [never[], NotImplemented];

type Call<T, Name extends MethodName, Argument> = Signature<T, Name, Argument>[1];

type OrElse<First, Next> =
  Exclude<First, NotImplemented> | (NotImplemented extends First ? Next : never);

type Native<Name, L, R> = [L, R] extends [number, number]
  ? number
  : [L, R] extends [bigint, bigint]
    ? bigint
    : Name extends "add"
      ? [Extract<L | R, string>] extends [never]
        ? never
        : string
      : never;

/** A subclass on the right may answer first. */
type SubclassFirst<L, R, Reflected> = R extends L
  ? L extends R
    ? never
    : Exclude<Reflected, NotImplemented>
  : never;

type Pair<Name extends MethodName, Reflected extends MethodName, L, R, Last> =
  IsAny<R> extends true
    ? OrElse<Call<L, Name, R>, Name extends ComparisonName ? Last : R>
    :
        | SubclassFirst<L, R, Call<R, Reflected, L>>
        | OrElse<Call<L, Name, R>, OrElse<Call<R, Reflected, L>, Last>>;

export type UnaryResult<Name extends UnaryName, T> =
  IsAny<T> extends true
    ? T
    : T extends unknown
      ? OrElse<Call<T, Name, never>, T extends bigint ? bigint : T extends object ? never : number>
      : never;

export type BinaryResult<Name extends BinaryName, L, R> =
  IsAny<L> extends true
    ? L
    : L extends unknown
      ? R extends unknown
        ? Pair<Name, `r${Name}`, L, R, Native<Name, L, R>>
        : never
      : never;

export type InPlaceResult<Name extends BinaryName, L, R> =
  IsAny<L> extends true
    ? L
    : L extends unknown
      ? R extends unknown
        ? OrElse<Call<L, `i${Name}`, R>, BinaryResult<Name, L, R>>
        : never
      : never;

export type ComparisonResult<Name extends ComparisonName, L, R> =
  IsAny<L> extends true
    ? OrElse<Call<R, (typeof MIRROR)[Name], L>, boolean>
    : L extends unknown
      ? R extends unknown
        ? Pair<Name, (typeof MIRROR)[Name], L, R, boolean>
        : never
      : never;

type NativeItem<T, Key> = Key extends keyof T ? T[Key] : never;

export type ItemResult<T, Key> = T extends unknown
  ? Key extends unknown
    ? OrElse<Call<T, "getitem", Key>, NativeItem<T, Key>>
    : never
  : never;

export type ItemValue<T, Key> = T extends unknown
  ? Signature<T, "setitem", Key>[0][1] | NativeItem<T, Key>
  : never;
