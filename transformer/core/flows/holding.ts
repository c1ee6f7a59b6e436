// What an expression holds of an overloaded operator's result: where in its value, and how surely.

/** The very value that the operator returned. */
export const EXACT = 0;
/** That value or one made from it, as the declarations on the way show. */
export const DERIVED = 1;
/** Only a guess: a property of the same name, or a call into code that is out of sight. */
export const POSSIBLE = 2;
/** A guess at the result of an operator that kept its native type, and so is typed as a number. */
export const NUMERIC = 3;

export type Certainty = typeof EXACT | typeof DERIVED | typeof POSSIBLE | typeof NUMERIC;

/** The steps of a path, besides the names of properties. */
export const ELEMENT = "[]";
export const RESULT = "()";
/** The value itself, or anything that can be reached from it. */
export const ANYWHERE = "**";

/** A longer path becomes `ANYWHERE`, so that a recursive structure has an end. */
const MAX_PATH = 5;

export interface Holding {
  readonly certainty: Certainty;
  /** The way from the expression's value to the result. `{ may: () => a & b }` has the path `["may", "()"]`. */
  readonly path: readonly string[];
}

export const SOMEWHERE: Holding = { certainty: POSSIBLE, path: [ANYWHERE] };

export function isElementStep(step: string | undefined): boolean {
  return step === ELEMENT || Number.isInteger(Number(step));
}

/** Whether the expression's own value may be the result. */
export function holdsItself({ path }: Holding): boolean {
  return path.length === 0 || path[0] === ANYWHERE;
}

export function atMost({ certainty, path }: Holding, limit: Certainty): Holding {
  return { certainty: Math.max(certainty, limit) as Certainty, path };
}

/** What an operator, a method or a property of the result gives. That has a type of its own. */
export function derived({ certainty }: Holding): Holding {
  return { certainty: certainty <= DERIVED ? DERIVED : POSSIBLE, path: [] };
}

/** The holding of a container that has the value under this step. */
export function within(step: string, { certainty, path }: Holding): Holding {
  return path.length < MAX_PATH ? { certainty, path: [step, ...path] } : SOMEWHERE;
}

/** The holding of what this step leads to. `ELEMENT` also stands for a key that is computed. */
export function after(step: string, holding: Holding): Holding | undefined {
  const [first, ...path] = holding.path;
  if (first === undefined) return derived(holding);
  if (first === ANYWHERE) return SOMEWHERE;
  const inner = { certainty: holding.certainty, path };
  if (first === step) return inner;
  if (first === RESULT || step === RESULT || (first !== ELEMENT && step !== ELEMENT))
    return undefined;
  if (isElementStep(first) && isElementStep(step)) return inner;
  return step === ELEMENT ? atMost(inner, POSSIBLE) : undefined;
}

/** The holding of a list that has some of this list's elements, in other places. */
export function asElement(holding: Holding): Holding | undefined {
  const element = after(ELEMENT, holding);
  return element && within(ELEMENT, element);
}
