// Every diagnostic of the product. The codes are public: never reuse or renumber one.
import type { MethodName } from "../../runtime/protocol/operators.js";
import type { Span } from "./sites/site.js";

export interface Problem {
  readonly code: number;
  readonly message: string;
  /** The method that would mend it, for the editor's quick fix. */
  readonly missing?: { readonly method: MethodName; readonly operand: number };
}

export interface FileProblem extends Problem, Span {}

export const CODES = {
  wrongOperand: 77001,
  wrongShape: 77002,
  identityOfValues: 77003,
  ambiguousUnion: 77004,
  chainTooLong: 77005,
  unsettled: 77006,
  scriptNeedsHelpers: 77007,
  cannotLower: 77008,
  badOption: 77020,
  unsupportedCompiler: 77021,
  badSetup: 77022,
} as const;

/** The most operators in one overloaded chain. The checker recurses over calls, and overflows some way past this. */
export const CHAIN_LIMIT = 100;

export function wrongOperands(
  token: string,
  [left, right]: string[],
  forward: MethodName,
  reflected: MethodName,
  missing: Problem["missing"],
): Problem {
  return {
    code: CODES.wrongOperand,
    message:
      `Operator '${token}' cannot be applied to types '${left}' and '${right}'. '${left}' has no [Symbol.${forward}] that accepts '${right}', ` +
      `and '${right}' has no [Symbol.${reflected}] that answers for '${left}'. Add one of these methods, or convert or narrow an operand.`,
    missing,
  };
}

export function missingMethod(
  token: string,
  type: string,
  method: MethodName,
  operand: number,
  argument?: string,
): Problem {
  return {
    code: CODES.wrongOperand,
    message:
      `Operator '${token}' cannot be applied to type '${type}': it has no [Symbol.${method}]${argument ? ` that accepts '${argument}'` : ""}. ` +
      "Add the method, or convert or narrow the operand.",
    missing: { method, operand },
  };
}

export function wrongShape(method: MethodName, requirement: string): Problem {
  return {
    code: CODES.wrongShape,
    message: `[Symbol.${method}] has the wrong shape for a protocol method: it must ${requirement}.`,
  };
}

export function identityOfValues(token: "===" | "!==" | "switch", type: string): Problem {
  const byValue = token === "switch" ? "'if' with '=='" : `'${token.slice(0, 2)}'`;
  return {
    code: CODES.identityOfValues,
    message: `'${token}' compares identity, so two equal values of type '${type}' would differ. Use ${byValue} to compare values, or Object.is to compare identity.`,
  };
}

export function ambiguousUnion(
  token: string,
  type: string,
  method: MethodName,
  argument: string,
): Problem {
  return {
    code: CODES.ambiguousUnion,
    message:
      `Operator '${token}' is settled at run time here, which could pass '${argument}' to [Symbol.${method}] of '${type}', and that method neither ` +
      "accepts nor declines it. Narrow the operands, or let the method return NotImplemented.",
  };
}

export function chainTooLong(): Problem {
  return {
    code: CODES.chainTooLong,
    message: `This chain of overloaded operators is longer than the limit of ${CHAIN_LIMIT}. Split it with variables, or use a loop.`,
  };
}

export function unsettled(): Problem {
  return {
    code: CODES.unsettled,
    message:
      "The types of these operands depend on the operator's own result and never settle. Add a type annotation to the variable or function that they come from.",
  };
}

export function scriptNeedsHelpers(): Problem {
  return {
    code: CODES.scriptNeedsHelpers,
    message:
      "This operator needs a helper from ts-dunder, but the file is a script and cannot import it. Add 'export {}' to make it a module.",
  };
}

export function cannotLower(what: string, remedy = "Put the object in a variable first."): Problem {
  return { code: CODES.cannotLower, message: `ts-dunder cannot rewrite ${what}. ${remedy}` };
}

export function unknownOption(option: string, known: readonly string[]): Problem {
  return {
    code: CODES.badOption,
    message: `Unknown ts-dunder option '${option}'. Remove it; ${known.length > 0 ? `the options here are ${known.join(", ")}` : "there are no options here"}.`,
  };
}

export function badOptionValue(option: string, expected: string): Problem {
  return {
    code: CODES.badOption,
    message: `The ts-dunder option '${option}' must be ${expected}.`,
  };
}

export function unsupportedCompiler(found: string | undefined, remedy: string): Problem {
  return {
    code: CODES.unsupportedCompiler,
    message: `${found ? `ts-dunder does not work with TypeScript ${found} here` : "ts-dunder found no TypeScript"}. ${remedy}`,
  };
}

export function badSetup(message: string): Problem {
  return { code: CODES.badSetup, message };
}

/** A problem that stops a host before it has a program to report it in. */
export class SetupError extends Error {
  constructor(problem: Problem) {
    super(`error TS${problem.code}: ${problem.message}`);
    // Where in ts-dunder it was thrown tells the user nothing.
    this.stack = this.message;
  }
}
