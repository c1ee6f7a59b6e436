import { expect, test } from "vitest";
import { onEveryCompiler } from "../../../support/engine.mjs";

const NAMES = JSON.stringify([
  "Read",
  "Write",
  ...Array.from({ length: 38 }, (_, index) => `ManageSomething${index}`),
]);
const PRELUDE = `import { Binary, Flags, type FlagsOf } from "ts-dunder"; const Perm = Flags.define(${NAMES}), Mode = Flags.define(${NAMES}, { name: "FileMode" });
  type Access = FlagsOf<typeof Perm>; declare const held: Access, map: Map<string, Binary>, v: Binary, later: () => Promise<Access>, list: Access[];`;

const CASES = [
  ["(held & Perm.Read) != 0", /^Operator '!=' .* 'Perm' and 'number'.*any bit.*'if \(a & b\)'/],
  ["0 == (held & Perm.Read)", /no bit.*'!\(a & b\)'/],
  ['map.get("k") + v', /'map\.get\("k"\)', which is possibly undefined/],
  ['~map.get("k")', /possibly undefined/],
  ["later() & Perm.Read", /'later\(\)', which is a promise.*'await'/],
  ["list.reduce((a, b) => a | b, 0)", /seed '0'.*'none'/],
  ['"Wirte" in held', /"Wirte" in 'Access'.*mean "Write"/],
  ["held | Mode.Read", /'Access' and 'FileMode'/],
  ["[new Flags(1)].reduce((a, b) => a | b, 0)", /seed '0'/],
  ["held | 1", /No \[Symbol\.or\] takes them/],
];

onEveryCompiler(({ errors, run }) => {
  test("each message names the real cause, briefly", () => {
    const found = errors([PRELUDE, ...CASES.map(([code]) => `void (${code});`)].join("\n"));
    expect(found.map(({ text }) => text)).toEqual(
      CASES.map(([, pattern]) => expect.stringMatching(pattern)),
    );
    expect(Math.max(...found.map(({ text }) => text.length))).toBeLessThan(300);
  });

  test("a value that is used as a number is told of toNumber first", () => {
    expect(() =>
      run('import { Binary } from "ts-dunder"; export default Number(new Binary(1, 8));'),
    ).toThrow(/^Binary was used as a number\. Call toNumber\(\)/);
  });
});
