import { expect, test } from "vitest";
import { NUM, onEveryCompiler } from "../../../support/engine.mjs";

const V = `import "ts-dunder"; export class V { constructor(readonly x: number) {}
  [Symbol.mul](by: number): V { return new V(this.x * by); } [Symbol.rmul](by: number): V { return this * by; } [Symbol.neg](): V { return new V(-this.x); }
  [Symbol.lt](other: V | number): boolean { return this.x < (other instanceof V ? other.x : other); }
  [Symbol.gt](other: V | number): boolean { return this.x > (other instanceof V ? other.x : other); } [Symbol.bool]() { return this.x !== 0; }
  [Symbol.getitem](index: number): number { return this.x; } [Symbol.setitem](index: number, x: number): void { Object.assign(this, { x }); } }`;

onEveryCompiler(({ run, compile }) => {
  test("a method may return a type that is conditional on this", () => {
    expect(
      run(`class Box { constructor(readonly full: boolean) {}
        [Symbol.bool](): this extends { never: 1 } ? true : boolean { return this.full as never; }
        [Symbol.contains](item: number): this extends { never: 1 } ? false : boolean { return (item > 0) as never; } }
      const isSet = <T extends Box>(box: T) => !!box;
      export default [!new Box(false), 1 in new Box(true), isSet(new Box(false))];`),
    ).toEqual([true, true, false]);
  });

  test("generic unions compile, and their declarations name no helper", () => {
    const compiled = compile(
      `${V}
      export function less<T extends number | V>(a: T, b: T): boolean { return a < b; }
      export const twice = <T extends number | V>(a: T) => a * 2, negated = <T extends number | V>(get: () => T) => -get();
      export const mixed = <T extends V>(a: T | number) => a * 2, both = <T extends V, U>(get: () => T, other: U) => get() && other;
      export const bump = <T extends V>(a: T) => (a[0] += 1), at = <T extends V | number[]>(a: T) => a[0];
      export default [less(1, 2), less(new V(3), new V(2)), twice(new V(2)), twice(2), negated(() => 1), mixed(3), bump(new V(1)), at([7])];`,
      { declaration: true },
    );
    expect([compiled.errors(), compiled.run()]).toEqual([
      [],
      [true, false, { x: 4 }, 4, -1, 6, 2, 7],
    ]);
    expect(compiled.declarations()).toMatch(
      /twice: <T extends number \| V>\(a: T\) => (number \| V|V \| number)/,
    );
    expect(compiled.declarations()).not.toMatch(/import\(|_dunder|Result|Falsy|infer/);
  });

  test("this types compile", () => {
    expect(
      run(`class Id { constructor(readonly n: number) {} [Symbol.eq](other: this) { return this.n === other.n; }
        [Symbol.getitem](index: number) { return this.n; } [Symbol.setitem](index: number, n: number) { Object.assign(this, { n }); }
        is(other?: this): boolean { return this == other; } bump(): number { return ++this[0]; } }
      export default [new Id(1).is(new Id(1)), new Id(1).is(), new Id(1).bump()];`),
    ).toEqual([true, false, 2]);
  });

  test("long chains settle, from a union and through &&", () => {
    const chain = (length, link) =>
      Array.from({ length }, (_, i) => `const v${i + 1} = ${link(`v${i}`, i)};`).join("\n");
    const links = [(v) => `${v} * 2`, (v) => `2 * ${v}`, (v) => `-${v}`];
    expect(
      run(
        `${V} const v0 = new V(1) as V | number; ${chain(150, (v, i) => links[i % 3](v))} export default v150;`,
      ),
    ).toEqual({ x: 2 ** 100 });
    expect(
      run(
        `${NUM} const v0 = n(0); ${chain(20, (v) => `${v} && 1`)} export default String(v20 instanceof N);`,
      ),
    ).toBe("true");
  });
});
