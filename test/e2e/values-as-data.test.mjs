// Each shipped type in the hands of the libraries that compare, copy and render values.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { succeed } from "../support/project.mjs";
import { PackedProject } from "./packed-project.mjs";

const LIBRARIES = ["lodash", "zustand", "immer", "vue", "react", "react-dom"];

function project(files, options) {
  const made = new PackedProject("", files, { ...options, packages: LIBRARIES });
  cpSync(join(import.meta.dirname, "values-as-data"), made.path("suite"), { recursive: true });
  return made;
}

test.each([
  ["Vitest", "vitest run --globals suite/table.spec.cjs"],
  ["Jest", "jest suite/table.spec.cjs --ci=false"],
])("every type behaves as data under %s", (_, command) => {
  const { status, output } = project({}).shell(command);
  expect([status, output]).toEqual([0, expect.stringMatching(/Tests:? +\d{2,} passed/)]);
});

test.each(["5.9", "7.1"])(
  "on TypeScript %s, a mapped type still takes operators and passes for the type",
  (version) => {
    const values = {
      Perm: "Perm.Read",
      Flags: "new Flags(1)",
      Binary: "new Binary(1)",
      Matrix: "new Matrix([[2]])",
      Role: "new Role()",
      Staffer: "new Staff()",
      Mask: "array([true])",
    };
    const uses = Object.entries(values).map(
      ([
        name,
        value,
      ]) => `{ const value = ${value}; type T = typeof value; const take = (each: T): string => String(each);
      const shallow: Readonly<T> = value, deep: Deep<{ v: T }> = { v: value }, held = ref(value), state = reactive({ v: value });
      const next = produce({ v: value }, (draft) => { draft.v = ~draft.v; take(draft.v); });
      held.value = ~held.value;
      const all = [~shallow, ~deep.v, next.v, held.value, ~state.v].map(take);
      [shallow, deep.v, held.value, state.v].forEach(take); void (shallow == deep.v); void (value == held.value); void (state.v == value);
      console.log("${name}", new Set(all).size); }`,
    );
    const main = `import { produce } from "immer"; import { reactive, ref } from "vue"; import { Binary, Flags, Matrix, Role } from "ts-dunder"; import { array } from "ts-dunder/array";
    type Deep<T> = T extends (...parameters: never[]) => unknown ? T : { readonly [K in keyof T]: Deep<T[K]> };
    const Perm = Flags.define(["Read", "Write"]), Other = Flags.define(["Read"]), Staff = Role.define(["view"]);
    ${uses.join("\n")}
    export const mixed = () => {
      // @ts-expect-error
      ref(Perm.Read).value | ref(Other.Read).value;
      // @ts-expect-error
      reactive({ v: new Role() }).v | reactive({ v: new Staff() }).v;
    };`;
    const mapped = project({ "src/main.ts": main }, { version });
    expect(succeed(mapped.shell("ts-dunder build && node dist/main.js")).split("\n")).toEqual(
      Object.keys(values).map((name) => `${name} 1`),
    );
  },
);
