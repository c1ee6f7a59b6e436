import { expect, test } from "vitest";
import { NUM, onEveryCompiler } from "../../../support/engine.mjs";

const GRID = `${NUM} import { Binary, isKeyTuple, Matrix, slice, type Slice } from "ts-dunder"; import { array, type NDArray, where, zeros } from "ts-dunder/array";
class Grid {
  cells = new Map<string, number>();
  [Symbol.getitem]([y, x]: [number, number]): number { return this.cells.get(y + "," + x) ?? 0; }
  [Symbol.setitem]([y, x]: [number, number], value: number): void { this.cells.set(y + "," + x, value); }
  [Symbol.delitem]([y, x]: readonly [number, number]): void { this.cells.delete(y + "," + x); }
}
class Row { [Symbol.getitem](index: number): number { return index; } }
const grid = new Grid();
`;

onEveryCompiler(
  ({ run, errors, compile }) => {
    test("the keys are one tuple, evaluated once from left to right, wherever an index can stand", () => {
      expect(
        run(`${GRID} let i = 1;
      note("g", grid)[note("y", 1), note("x", 2)] += note("v", 5);
      grid[i++, i++]++; grid[0, 0] = 1; delete grid[0, 0]; [grid[(3, 3)]] = [9];
      export default [log, typed<number>()(grid[1, 2]), grid?.[3, 3], [...grid.cells.keys()], i];`),
      ).toEqual([["g", "y", "x", "v"], 6, 9, ["1,2", "3,3"], 3]);
    });

    test("a method can tell the tuple from a list, and read a slice", () => {
      expect(
        run(`${GRID} const echo = { [Symbol.getitem]: (key: unknown) => isKeyTuple(key) };
      const rows = { [Symbol.getitem]: ([picked, at]: [Slice, N]) => [...picked.indices(5), at.v] };
      export default [echo[0, 1], echo[[0, 1]], rows[slice(null, null, -2), ~n(0)]];`),
      ).toEqual([true, false, [4, -1, -2, -1]]);
    });

    test("a key of the wrong type is an error, and does not bring JavaScript's comma back", () => {
      expect(
        errors(`${GRID} zeros([2, 2])["y", 0]; grid["y", 0]; grid[0, 1, 2];`).map(
          ({ code }) => code,
        ),
      ).toEqual([2769, 2345, 77001, 2695, 2695]);
    });

    test("a method that takes only the last key keeps it, with a warning", () => {
      const compiled = compile(
        `${GRID} export default [new Row()[note("a", 1), 2], [7, 8][note("b", 0), 1], array([5n])[void note("c", 0) as void, 0], log];`,
      );
      expect([compiled.errors(), compiled.run()]).toEqual([[], [2, 8, 5n, ["a", "b", "c"]]]);
      expect(compiled.warnings().map(({ code, on }) => [code, on])).toEqual([
        [77107, 'note("a", 1), 2'],
        [77107, 'void note("c", 0) as void, 0'],
      ]);
    });

    test("Matrix reads an entry, and Binary a slice of bits", () => {
      expect(
        run(`${GRID} const m = new Matrix([[1, 2], [3, 4]]), b = new Binary(0b1101_0010);
      export default [m[1, 0], m[-1, -1], ...[b[slice(4)], b[slice(4, null)], b[slice(null, null, -1)]].map((x) => [x.bits, Number(x.unsigned)])];`),
      ).toEqual([3, 4, [4, 0b0010], [4, 0b1101], [8, 0b0100_1011]]);
    });

    test("the compiler follows the rank through mixed keys", () => {
      expect(
        errors(`${GRID} const image = zeros([2, 2, 4], "uint8"), all = slice(), mask = image[all, all, 0] > 1;
      typed<NDArray<"bool", 2>>()(mask); typed<number>()(image[0, 1, 2]); typed<NDArray<"uint8", 1>>()(image[mask, 0]);
      typed<NDArray<"uint8", 2>>()(image[[0, 1], all, [1, 2]]); typed<NDArray<"uint8", 4>>()(image[all, null]); typed<NDArray<"uint8", 3>>()(image[slice(1)]);
      typed<NDArray<"uint8", 2>>()(image[where(mask)]); image[0, 1, 2] += 1; image[mask, 0] |= 1; const loose: NDArray = image;`),
      ).toEqual([]);
    });

    test("literals with a decimal point that would make integers get a warning, and a fix", () => {
      const compiled = compile(
        `${GRID}array([[1.0, -2.]]); array([1.0, 2.5]); array([1.0], "float32"); array([1, 2]);`,
      );
      expect(compiled.warnings().map(({ code, on }) => [code, on])).toEqual([[77108, "1.0"]]);
      expect(compiled.fixed()[0]).toContain('array([[1.0, -2.]], "float64");');
    });
  },
  { sourceTransformer: true },
);
