import { expect, test } from "vitest";
import { NUM, onEveryCompiler } from "../../../support/engine.mjs";

onEveryCompiler(
  ({ run: runProgram, compile }) => {
    const run = (body) => runProgram(NUM + body);

    test("types flow through inferred variables, lambdas and returns", () => {
      expect(
        run(`const p = n(1) | n(2), q = ~p, list = [1, 2].map((k) => q & n(k * 4)), sum = list.reduce((a, b) => a + b);
        const twice = (x: N) => x + x; const { r } = { r: twice(sum) | 1 };
        export default typed<N>()(-r).v;`),
      ).toBe(-25);
    });

    test("overloads, generics, this types and contextual typing are those of the call", () => {
      expect(
        run(`class Pipe<T> { constructor(readonly value: T) {}
          [Symbol.or]<U>(step: (value: T) => U): Pipe<U> { return new Pipe(step(this.value)); }
          [Symbol.mul](by: number): "scaled"; [Symbol.mul](by: Pipe<T>): "product";
          [Symbol.mul](by: unknown) { return typeof by === "number" ? "scaled" : "product"; }
          [Symbol.add](pair: [number, "a" | "b"]): number { return pair[0]; }
          [Symbol.and]<U>(other: Pipe<U>): Pipe<[T, U]> { return new Pipe([this.value, other.value]); }
          [Symbol.pos](): this { return this; } }
        class Sub extends Pipe<number> { sub = true; }
        const piped = new Pipe(2) | ((x) => x.toFixed(1)) | ((text) => [text.length]);
        export default [typed<Pipe<number[]>>()(piped).value, typed<"scaled">()(piped * 2), typed<"product">()(piped * piped),
          piped + [4, "a"], typed<Sub>()(+new Sub(1)).sub, typed<Pipe<[number, string]>>()(new Sub(1) & new Pipe("s")).value];`),
      ).toEqual([[3], "scaled", "product", 4, true, [1, "s"]]);
    });

    test("a type parameter with a tagged constraint, and an interface", () => {
      expect(
        run(`interface Addable<T> { [Symbol.add](other: T): T }
        interface Negatable { [Symbol.neg](): this }
        const sum = <T extends Addable<T>>(first: T, ...rest: T[]): T => { let total = first; for (const x of rest) total += x; return total + first; };
        const twice = <T extends Negatable>(x: T): T => -(-x);
        const maybe = <T extends N | undefined>(x: T) => (x ? (x | 1).v : 0);
        export default [sum(n(1), n(2), n(3)).v, twice(n(4)).v, maybe(n(2)), maybe(n(0))];`),
      ).toEqual([7, 4, 3, 0]);
    });

    test("module augmentation and declaration files reach files that do not import them", () => {
      const files = {
        "library.ts": "export class Money { constructor(readonly cents: number) {} }",
        "operators.ts": `import { Money } from "./library";
        declare module "./library" { interface Money { [Symbol.add](other: Money): Money } }
        Money.prototype[Symbol.add] = function (this: Money, other) { return new Money(this.cents + other.cents); };`,
        "typed.d.ts":
          'declare const rate: { [Symbol.rmul](by: import("./library").Money): string };',
        "use.ts":
          'import { Money } from "./library"; export const total = new Money(1) + new Money(2); export const text = () => (total * rate).length;',
        "main.ts":
          'import "./operators"; import { total } from "./use"; export default total.cents;',
      };
      expect(runProgram(files)).toBe(3);
    });

    test("the result does not depend on the order of files", () => {
      const files = [
        ["n.ts", `${NUM} export { n };`],
        ["a.ts", 'import { n } from "./n"; export const a = n(1) | n(2);'],
        ["b.ts", 'import { a } from "./a"; export const b = ~a;'],
        ["main.ts", 'import { b } from "./b"; export default (-b | 8).v;'],
      ];
      for (const order of [files, files.toReversed(), [files[2], files[3], files[0], files[1]]])
        expect(runProgram(Object.fromEntries(order))).toBe(12);
    });

    test.each([
      ["operators", (previous) => `${previous} + 1`],
      ["reflected operators", (previous) => `1 - (0 - ${previous})`],
      ["operators that may decline", (previous) => `(${previous} * 1).next()`],
      ["indexing", (previous) => `${previous}[1]`],
      ["comparisons", (previous) => `${previous} >= 1`],
    ])("a chain of 60 inferred variables settles, through %s", (_, link) => {
      const chain = Array.from(
        { length: 60 },
        (_, i) => `const v${i + 1} = ${link(`v${i}`)};`,
      ).join("\n");
      expect(
        runProgram(`import { NotImplemented } from "ts-dunder";
        class C { constructor(readonly v: number) {} next() { return new C(this.v + 1); }
          [Symbol.add](k: number) { return this.next(); } [Symbol.rsub](k: number) { return new C(k - this.v); }
          [Symbol.mul](k: number): C | NotImplemented { return this; }
          [Symbol.getitem](k: number) { return this.next(); } [Symbol.ge](k: number) { return this.next(); } }
        const v0 = new C(0); ${chain} export default v60.v;`),
      ).toBe(60);
    });

    test("a subclass on the right is typed by the method that runs", () => {
      expect(
        run(`class Base { [Symbol.add](other: Base): "base" { return "base"; } }
        class Sub extends Base { [Symbol.radd](other: Base): "sub" { return "sub"; } }
        class Plain extends Base { plain = 1; }
        export default [typed<"sub">()(new Base() + new Sub()), typed<"base">()(new Base() + new Plain()), typed<"base">()(new Sub() + new Sub())];`),
      ).toEqual(["sub", "base", "base"]);
    });

    test("NotImplemented is in no result and in no type", () => {
      expect(
        run(`class A { a = 1; [Symbol.or]<T>(other: T): [T] | NotImplemented { return other instanceof B ? NotImplemented : [other]; }
          [Symbol.neg](): "neg" | NotImplemented { return "neg"; } }
        class B { b = 1; [Symbol.ror](other: unknown): "b" | NotImplemented { return other === 0 ? NotImplemented : "b"; } }
        let failure; try { 0 | new B(); } catch (error) { failure = String(error); }
        export default [typed<[string]>()(new A() | String(1)), typed<[B] | "b">()(new A() | new B()), typed<"b">()(1 | new B()), typed<"neg">()(-new A()), failure];`),
      ).toEqual([
        ["1"],
        "b",
        "b",
        "neg",
        "TypeError: unsupported operand type(s) for |: 'number' and 'B'",
      ]);
    });

    test("a left method that does not accept the right operand is never called with it", () => {
      expect(
        run(`class Scale { [Symbol.mul](by: number): string { return note("wrong", "scale"); } }
        class Sure { s = 1; [Symbol.rmul](left: Scale): string { return "sure"; } }
        class Unsure { u = 1; [Symbol.rmul](left: Scale): string | NotImplemented { return "unsure"; } }
        export default [new Scale() * new Sure(), new Scale() * new Unsure(), log];`),
      ).toEqual(["sure", "unsure", []]);
    });

    test("unions and any go through the dispatcher, with the type of their outcomes", () => {
      expect(
        run(`const f = (a: N | number, b: N | number) => typed<N | number>()(a | b), g = (a: N | number) => typed<N | number>()(~a);
        const loose: any = n(4), show = (x: unknown) => (x instanceof N ? \`N\${x.v}\` : x);
        let u = 1 as N | number; u += 1; u++;
        export default [f(1, 2), f(n(1), 2), f(1, n(2)), g(1), g(n(1)), typed<N>()(n(1) | loose), loose | n(1), loose == n(4), u].map(show);`),
      ).toEqual([3, "N3", "N3", -2, "N-2", "N5", "N5", true, 3]);
    });

    test("an optional method is dispatched", () => {
      expect(
        run(
          `const o: { [Symbol.add]?(k: number): string } = { [Symbol.add]: (k) => "s" + k }; export default typed<string>()(o + 1);`,
        ),
      ).toBe("s1");
    });

    test("comparisons mirror, derive != from eq, and may return any type", () => {
      expect(
        run(`class Mask { [Symbol.le](limit: number): boolean[] { return [limit > 0]; } }
        class Shy { [Symbol.eq](other: unknown): boolean | NotImplemented { return NotImplemented; } }
        const shy = new Shy(), maybe = undefined as N | undefined;
        export default [n(1) == n(1), n(1) != n(1), n(1) != n(2) == true, n(2) > n(1), 0 > n(1), typed<boolean[]>()(1 >= new Mask()),
          shy == shy, shy != new Shy(), maybe == n(1), n(1) != maybe];`),
      ).toEqual([true, false, true, true, false, [true], true, true, false, true]);
    });

    test("an edit changes the decisions of files that it did not touch, and only then", () => {
      const main = 'import { get } from "./middle"; export default String(get() | get());';
      const first = compile(
        {
          "value.ts": "export const value = 1;",
          "middle.ts": 'import { value } from "./value"; export const get = () => value;',
          "main.ts": main,
        },
        { declaration: true },
      );
      expect(first.run()).toBe("1");
      const tagged = (bits) => ({
        "value.ts": `import { Flags } from "ts-dunder"; export const value = new Flags(${bits});`,
      });
      for (const bits of [1, 2, 3])
        expect(first.edit(tagged(bits)).run()).toBe(`Flags(0b${bits.toString(2)})`);
      const back = first.edit({ "value.ts": 'import "ts-dunder"; export const value = 4;' });
      expect([back.run(), back.lowered(), back.errors()]).toEqual(["4", undefined, []]);
    });

    test("an edit to a private member's type reaches a file that reads it by name", () => {
      const holder = (value) => ({
        "holder.ts": `import { Flags } from "ts-dunder"; export class Holder { private held = ${value}; }`,
      });
      const first = compile(
        {
          ...holder(1),
          "main.ts":
            'import { Holder } from "./holder"; export default String(~new Holder()["held"]);',
        },
        { declaration: true },
      );
      expect(first.edit(holder(2)).run()).toBe("-3");
      expect(first.edit(holder("new Flags(2)")).run()).toBe("Flags(-0b11)");
    });
  },
  { sourceTransformer: true },
);
