import type { Use } from "../sites/site.js";
import type { FormContext } from "./form-context.js";
import type { Expression, Part } from "./parts.js";

export interface Binding {
  readonly name: string;
  readonly value: Expression;
}

function listed(
  bindings: readonly Binding[],
  format: (binding: Binding) => readonly Part[],
): Part[] {
  return bindings.flatMap((binding, index) =>
    index > 0 ? [", ", ...format(binding)] : format(binding),
  );
}

/**
 * Evaluates each binding once, in order, and then the result. Each has a scope of its own, so the temporaries have
 * exact types and are safe under recursion, even in a default parameter or a field initialiser.
 *
 *   as a statement    { const _o = get(); result; }
 *   as an expression  (() => { const _o = get(); const _result = (result); return _result; })()
 *
 * A generic call in the `return` itself would ask for its context, which TypeScript 5.4 finds circular.
 */
export function withTemporaries(
  context: FormContext,
  use: Use,
  bindings: readonly Binding[],
  result: readonly Part[],
): Part[] {
  if (bindings.length === 0) return use === "statement" ? [...result, ";"] : [...result];
  const declaration = [
    "const ",
    ...listed(bindings, ({ name, value }) => [`${name} = `, ...value.parts]),
    "; ",
  ];
  return use === "statement"
    ? ["{ ", ...declaration, ...result, "; }"]
    : [
        "(() => { ",
        ...declaration,
        `const ${context.name("result")} = (`,
        ...result,
        `); return ${context.name("result")}; })()`,
      ];
}

/**
 * The same where an operand holds `await` or `yield` and so must stay outside any new function. The `derived`
 * binding is generated code that reads the earlier ones.
 *
 *   (([_l, _r]) => result)(tuple(left, await right))
 */
export function withArguments(
  context: FormContext,
  before: readonly Binding[],
  derived: Binding | undefined,
  after: readonly Binding[],
  result: readonly Part[],
): Part[] {
  const names = (bindings: readonly Binding[]): string =>
    bindings.map(({ name }) => name).join(", ");
  const values = (bindings: readonly Binding[]): Part[] =>
    listed(bindings, ({ value }) => value.parts);
  const tuple = context.helper("tuple(");
  const all = derived ? [...before, derived, ...after] : [...before, ...after];
  const operands = derived
    ? [
        `...(([${names(before)}]) => ${tuple}${names(before)}, `,
        ...derived.value.parts,
        `))(${tuple}`,
        ...values(before),
        "))",
        ...(after.length > 0 ? [", ", ...values(after)] : []),
      ]
    : values(all);
  return [`(([${names(all)}]) => (`, ...result, `))(${tuple}`, ...operands, "))"];
}

/** Binds every operand, then builds the result from their names. */
export function withOperands(
  context: FormContext,
  bindings: readonly Binding[],
  result: readonly Part[],
): Part[] {
  return bindings.some(({ value }) => value.suspends)
    ? withArguments(context, bindings, undefined, [], result)
    : withTemporaries(context, "value", bindings, result);
}
