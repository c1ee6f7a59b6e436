import { expect, test } from "vitest";
import { FLAGS, onEveryCompiler } from "../../../support/engine.mjs";
import { ENTRY } from "../../../support/project.mjs";

const PRELUDE =
  `${FLAGS} import { array } from "ts-dunder/array"; const a = array([1, 5, 6], "int32"), bit = Number(4), byte = new Binary(0, 8), bytes = [byte];
  declare const maybe: Perm | undefined, either: Binary | number, user: any, expect: (value: unknown) => { not: any; toBeTruthy(): void; toBe(other: unknown): void };
  class Base { [Symbol.add](other: Base): Base { return other; } }`.replaceAll("\n", " ");

/** Code, the warning's number and place, and the code after each of its fixes. */
const DOUBTFUL = [
  ["a[a & bit != 0];", 77100, "&", ["a[(a & bit) != 0];", "a[a & (bit != 0)];"]],
  ["a[4 < a < 7];", 77100, "<", ["a[(4 < a) & (a < 7)];", "a[(4 < a) < 7];"]],
  ["~(a > 1).any();", 77101, "~", ["!(a > 1).any();"]],
  ["~(bit > 1);", 77101, "~", ["!(bit > 1);"]],
  ["bytes.includes(byte);", 77102, "byte", ["bytes.some((each) => each == byte);"]],
  ["new Map<Binary, 1>().get(byte);", 77102, "byte", []],
  ["new Set(bytes);", 77102, "Set", []],
  ["either === 0;", 77102, "===", ["either == 0;"]],
  ["switch (either) { case 1: }", 77102, "either", []],
  [
    "expect(Perm.none).toBeTruthy();",
    77103,
    "Perm.none",
    ["expect(Boolean(Perm.none)).toBeTruthy();"],
  ],
  ["expect(byte).not.toBeFalsy();", 77103, "byte", ["expect(Boolean(byte)).not.toBeFalsy();"]],
  [
    "class In extends Base { [Symbol.iadd](other: Base) { return this; } }",
    77104,
    "[Symbol.iadd]",
    [],
  ],
  [
    "class Re extends Base { [Symbol.radd](other: Base) { return this; } }",
    77104,
    "[Symbol.radd]",
    [],
  ],
  [
    "() => assert(maybe);",
    77105,
    "maybe",
    ["() => assert(maybe != null);", "() => assert(!!maybe);"],
  ],
  [
    "[maybe].filter(Boolean);",
    77105,
    "Boolean",
    ["[maybe].filter((x) => x != null);", "[maybe].filter((x) => Boolean(x));"],
  ],
  [
    "Flags.define({ A: 1, B: 1 << 32 });",
    77106,
    "1 << 32",
    ["Flags.define({ A: 1, B: 1n << 32n });"],
  ],
  [
    "{ const FAR = 1 << 40; Flags.define({ A: 1, FAR }); }",
    77106,
    "1 << 40",
    ["{ const FAR = 1n << 40n; Flags.define({ A: 1, FAR }); }"],
  ],
  ["array([1e3, 2] as const);", 77108, "1e3", ['array([1e3, 2] as const, "float64");']],
  [
    "() => { const data = [[2, -1.0]]; array(data); };",
    77108,
    "1.0",
    ['() => { const data = [[2, -1.0]]; array(data, "float64"); };'],
  ],
  ["a * 1.0;", 77108, "1.0", []],
  [
    "(): boolean => user.perm & Perm.Write;",
    77109,
    "&",
    ["(): boolean => Boolean(user.perm & Perm.Write);"],
  ],
  [
    "(): boolean => user.perm & Perm.Write && bit > 1;",
    77109,
    "&",
    ["(): boolean => Boolean(user.perm & Perm.Write) && bit > 1;"],
  ],
  [
    "((ok?: boolean) => ok)(user.perm & byte);",
    77109,
    "&",
    ["((ok?: boolean) => ok)(Boolean(user.perm & byte));"],
  ],
  [
    "async (): Promise<boolean> => ~(user.perm & Perm.Write) | user.perm;",
    77109,
    "|",
    ["async (): Promise<boolean> => Boolean(~(user.perm & Perm.Write) | user.perm);"],
  ],
  [
    "(): boolean => { const may = user.perm & Perm.Write; return may; };",
    77109,
    "may",
    ["(): boolean => { const may = user.perm & Perm.Write; return Boolean(may); };"],
  ],
  ["const count: number = user.perm & Perm.Write;", 77109, "&", []],
  ["(user.perm & Perm.Write) !== 0;", 77109, "!==", []],
  ["0 == (user.perm & Perm.Write);", 77109, "==", []],
  ["const bits = user.perm & Perm.Write; bits != 0;", 77109, "!=", []],
];

const GOOD = `a[(a & bit) != 0]; a[(4 < a) & (a < 7)]; ~~(bit > 1); ~(a > 1); ~bit; bit === 0; bit & 1 && bit != 0; [bit].includes(bit); new Set([a]).has(a);
  new WeakMap<Binary, 1>().get(byte); bytes.push(byte); expect(byte).toBe(byte); expect(bit).toBeTruthy(); Flags.define({ A: 1 << 31 }); byte === undefined;
  class Open { [Symbol.add](other: Open): Open { return other; } [Symbol.radd]?(other: Open): Open; } class Sub extends Open { [Symbol.radd](other: Open) { return this; } }
      a / 2.0; a > 1.0; a * 1.5; a * 0xe; array([0.5]) * 2.0; { const data = [1.0]; (data: number[]) => array(data); }
  (user.perm & byte) != 0; (): boolean => !(user.perm & Perm.Write); (): Perm => user.perm & Perm.Write; (): number => (user.perm & byte).toNumber();
  [user].some((each): boolean => each.perm & Perm.Write); if (bit > 1 || user.perm & Perm.Write) (user.perm & Perm.Write) === Perm.Write;
  const left = user.perm & Perm.Write; (left: number) => left !== 0;
  ({ define: (bits: number) => bits }).define(1 << 32);`;

onEveryCompiler(({ compile }) => {
  test("a warning about a union names its tagged member", () => {
    const [warning] = compile(
      `${PRELUDE} export default [either, undefined].filter(Boolean);`,
    ).warnings();
    expect(warning.text).toContain("only that the 'Binary' is present");
  });

  test("doubtful code gets a warning that names its remedy, and no error", () => {
    const lines = [PRELUDE, ...DOUBTFUL.map(([code]) => code)];
    const compiled = compile(lines.join("\n"));
    expect(compiled.errors()).toEqual([]);
    expect(
      compiled.warnings().map(({ code, on, at }) => [Number(at.split(":")[1]), code, on]),
    ).toEqual(DOUBTFUL.map(([, code, on], index) => [index + 2, code, on]));
    expect(compiled.warnings().filter(({ text }) => text.length > 300)).toEqual([]);
    const changed = compiled
      .fixed()
      .map((text) => text.split("\n").find((line, index) => line !== lines[index]));
    expect(changed).toEqual(DOUBTFUL.flatMap(([, , , fixed]) => fixed));
    const mended = compile(
      [PRELUDE, ...changed.filter((line) => !/\(bit != 0\)|\(4 < a\) </.test(line))].join("\n"),
    );
    expect([...mended.errors(), ...mended.warnings()]).toEqual([]);
  });

  test("good code gets none", () => {
    const compiled = compile(`${PRELUDE}\n${GOOD}`);
    expect([...compiled.errors(), ...compiled.warnings()]).toEqual([]);
  });

  test("~ on a boolean is doubtful only in a file that uses the protocol", () => {
    const compiled = compile({
      "mask.ts":
        'import { array } from "ts-dunder/array"; export const mask = array([true]), flag = Math.random() > 1;',
      "main.ts": 'import { flag, mask } from "./mask"; export const found = [~flag, ~mask.any()];',
    });
    expect(compiled.warnings()).toMatchObject([{ code: 77101, at: "main.ts:1:67" }]);
  });

  test("@ts-expect-error covers a warning, and counts as used", () => {
    const compiled = compile(`${PRELUDE}\n// @ts-expect-error\nbytes.includes(byte);`, {
      plugins: [ENTRY],
    });
    expect([...compiled.errors(), ...compiled.warnings()]).toEqual([]);
  });
});
