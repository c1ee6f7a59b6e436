// Decisions and warnings come from the syntax tree, so no other spelling of a program may change them.
import fc from "fast-check";
import ts from "typescript";
import { expect, test } from "vitest";
import { onEveryCompiler } from "../../../support/engine.mjs";

/** Each name that ends in an underscore is free to be renamed. */
const PROGRAM = `import "ts-dunder/required";
import { Binary, Flags, type FlagsOf } from "ts-dunder";
import { array } from "ts-dunder/array";
declare const user_: any, console: { assert(value: unknown): void };
declare function expect(value: unknown): { not: { toBeTruthy(): void } };
declare function structuredClone<T>(value: T): T;
const FAR_ = 1 << 32, S_ = Symbol;
const Perm_ = Flags.define({ Read: 1, Write: 2, Far: FAR_ });
type Access = FlagsOf<typeof Perm_>;
const { eq: same_ } = Symbol;
class Vec_ {
  [S_.add](other_: Vec_): Vec_ { return other_; }
  [Symbol.bool](): boolean { return true; }
  [same_](other_: Vec_) { return other_; }
}
export async function check_(held_: Access, byte_: Binary, maybe_?: Access) {
  const bits_ = user_.perm & Perm_.Write;
  const isSet_ = bits_ !== 0;
  const ok_ = maybe_ && held_;
  if (ok_) console.assert(held_ & Perm_.Read);
  const may_ = (): boolean => user_.perm & Perm_.Read;
  const floats_ = [1.0, 2.0];
  const mask_ = array(floats_) * 1.0 > 1;
  let slots_ = [held_];
  slots_ = slots_.filter(Boolean);
  const count_ = user_.roles.some((role_: Access) => role_ & Perm_.Write) ? ~~isSet_ : ~isSet_;
  void [[byte_].includes(byte_), byte_ === new Binary(1), held_ === Perm_.none, (held_ & Perm_.Read) != 0];
  expect(held_).not.toBeTruthy();
  void Array.prototype.some.call(slots_, (each_: Access) => each_ & held_);
  void slots_.reduce((sum_, each_) => sum_ | each_, 0);
  void JSON.stringify({ can: held_ & Perm_.Write });
  void structuredClone({ held: held_ });
  void (slots_[count_ + 0] ||= ((awaited_: Access) => awaited_)(Perm_.Read));
  void (slots_[count_ + 0] &&= await Promise.resolve(held_));
  return [new Vec_() + new Vec_(), may_, ~mask_.any(), bits_ * 2, user_.bits_];
}
export const other_ = (value_: any): boolean => value_ !== 0 && value_ * 2 > 1;`;

const TRIVIA = [
  "",
  "",
  " ",
  " /* await export require(x) */ ",
  " /* const value = 1; */ ",
  " // yield import\n",
  "\n",
];
const NAMES = ["value", "$", "awaited", "exported", "asyncish", "each", "é"];

function respelled(random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const names = new Map();
  const text = PROGRAM.replace(/(?<!\.)\b\w+_\b/g, (name) => {
    if (!names.has(name)) names.set(name, `${pick(NAMES)}${names.size}`);
    return names.get(name);
  });
  const file = ts.createSourceFile("main.ts", text, ts.ScriptTarget.Latest, true);
  const write = (node) => {
    const { parent } = node;
    const children = node.getChildren();
    if (node.kind === ts.SyntaxKind.SemicolonToken && random() < 0.5) return "\n";
    if (children.length === 0) {
      // A line break after any other token could end a statement.
      const mayBreak = /^(?:[(,{[&|=?.]|&&)$/.test(node.getText());
      return `${node.getText()} ${pick(mayBreak ? TRIVIA : TRIVIA.slice(0, 5))}`;
    }
    return children
      .map((child) => {
        const isOperand =
          (ts.isBinaryExpression(node) &&
            (child === node.right || (child === node.left && !ts.isExpressionStatement(parent)))) ||
          (ts.isVariableDeclaration(node) && child === node.initializer) ||
          (ts.isPrefixUnaryExpression(node) && child === node.operand) ||
          (ts.isArrowFunction(node) && child === node.body) ||
          (parent && ts.isCallExpression(parent) && parent.arguments.includes(child));
        const isWrapped = isOperand && random() < 0.3 && !ts.isBlock(child);
        return isWrapped ? `(${write(child)})` : write(child);
      })
      .join("");
  };
  return write(file);
}

function findings(compiled) {
  const { decisions, warnings } = compiled.compilation.files.get(`${compiled.directory}/main.ts`);
  return {
    decisions: [...decisions]
      .sort(([a], [b]) => a.at.start - b.at.start || a.kind.localeCompare(b.kind))
      .map(
        ([{ kind }, { problem, ...decision }]) =>
          `${kind} ${JSON.stringify(decision)} ${problem?.code}`,
      )
      .sort(),
    warnings: warnings.map(({ code }) => code),
    errors: compiled.errors().map(({ code }) => code),
  };
}

onEveryCompiler(({ compile, version }) => {
  test("comments, line breaks, parentheses, semicolons and names change no decision and no warning", () => {
    const expected = findings(compile(PROGRAM));
    expect(new Set(expected.warnings)).toEqual(
      new Set([77101, 77102, 77103, 77106, 77108, 77109, 77110, 77112]),
    );
    expect(new Set(expected.errors)).toEqual(new Set([77001, 77003, 77008, 77009]));
    const numbers = fc.sample(fc.nat(999), {
      seed: Number(version) * 10,
      numRuns: 30_000,
      unbiased: true,
    });
    let compiled = compile(PROGRAM);
    for (let count = 0; count < 8; count++) {
      const text = respelled(() => numbers.pop() / 1000);
      compiled = compiled.edit({ "main.ts": text });
      expect(findings(compiled), text).toEqual(expected);
    }
  });
});
