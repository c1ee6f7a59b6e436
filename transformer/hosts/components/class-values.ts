import type { Tested } from "./format.js";

/** As much of ESTree, and of Babel's dialect of it, as is read here. */
export interface Expression {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly name?: string;
  readonly properties?: readonly { readonly value?: Expression; readonly shorthand?: boolean }[];
  readonly elements?: readonly (Expression | null)[];
  readonly consequent?: Expression;
  readonly alternate?: Expression;
  readonly right?: Expression;
}

/** The values in `{ on: x }`, wherever such an object stands in a `class` expression. `shift` makes offsets the file's. */
export function classValues(expression: Expression | null | undefined, shift = 0): Tested[] {
  if (!expression) return [];
  const { properties = [], elements = [], consequent, alternate, right } = expression;
  const own = properties.flatMap(({ value, shorthand }): Tested[] => {
    if (!value) return [];
    const span = { start: value.start + shift, end: value.end + shift };
    return [
      shorthand ? { ...span, longhand: { ...span, before: `${value.name}: `, after: "" } } : span,
    ];
  });
  return [
    ...own,
    ...[...elements, consequent, alternate, right].flatMap((each) => classValues(each, shift)),
  ];
}
