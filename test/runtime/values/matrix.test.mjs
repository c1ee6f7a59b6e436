import fc from "fast-check";
import { Matrix, operator } from "ts-dunder";
import { expect, test } from "vitest";
import { Project, succeed } from "../../support/project.mjs";
import { recorded } from "../../support/records.mjs";
import { expectMethodsAgree, expectText, SEEDED, throughJSON } from "../../support/values.mjs";

const { invert, mul, add, sub, truediv, pow, neg } = operator;
const m = (...rows) => new Matrix(rows);
const A = m([4, 7], [2, 6]);

test("inverse, determinant and solve agree with numpy.linalg, as closely as the condition number allows", () => {
  for (const { matrix, condition, inverse, determinant, right, solution } of recorded("matrix")) {
    const a = new Matrix(matrix);
    const relative = 16 * condition * Number.EPSILON;
    expect(invert(a).isClose(new Matrix(inverse), { relative })).toBe(true);
    expect(m(a.solve(right)).isClose(m(solution), { relative })).toBe(true);
    // NumPy sums logarithms, which costs it some digits at extreme scales.
    expect(Math.abs(a.determinant() / determinant - 1)).toBeLessThan(relative + 1e-12);
  }
});

test("A * ~A is the identity, and values survive text and JSON", () => {
  const dominant = fc.integer({ min: 1, max: 8 }).chain((size) => {
    const row = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), {
      minLength: size,
      maxLength: size,
    });
    return fc
      .array(row, { minLength: size, maxLength: size })
      .map((rows) => add(new Matrix(rows.toReversed()), mul(size + 1, Matrix.identity(size))));
  });
  fc.assert(
    fc.property(dominant, (a) => {
      expect([
        mul(a, invert(a)).isClose(Matrix.identity(a.rows)),
        invert(invert(a)).isClose(a),
        pow(a, -2).isClose(invert(mul(a, a))),
      ]).toEqual([true, true, true]);
      expect([
        Matrix.parse(String(a)),
        Matrix.fromJSON(throughJSON(a)),
        a.transpose().transpose(),
      ]).toEqual([a, a, a]);
      expectMethodsAgree(a, a.transpose(), {
        add: "add",
        sub: "sub",
        mul: "mul",
        truediv: "div",
        invert: "inverse",
        neg: "neg",
        eq: "equals",
      });
    }),
    SEEDED,
  );
});

test("a scalar works on either side, and rectangles multiply", () => {
  expect(
    [add(1, A), sub(1, A), sub(A, 1), truediv(A, 2), neg(A), pow(A, 0), pow(A, 3)].map((each) =>
      each.toArray().flat(),
    ),
  ).toEqual([
    [5, 8, 3, 7],
    [-3, -6, -1, -5],
    [3, 6, 1, 5],
    [2, 3.5, 1, 3],
    [-4, -7, -2, -6],
    [1, 0, 0, 1],
    [260, 630, 180, 440],
  ]);
  expect(truediv(10, A).isClose(m([6, -7], [-2, 4]))).toBe(true);
  expectText(mul(m([1, 2, 3]), m([1, 2, 3], [4, 5, 6]).transpose()), "Matrix([[14, 32]])");
  expect([A.get(0, 1), A.get(~0, ~0), m([1, 2], [2, 4]).determinant()]).toEqual([7, 6, 0]);
});

test("singularity does not depend on scale", () => {
  expect(invert(m([1e-200, 0], [0, 1e200])).toArray()).toEqual([
    [1e200, 0],
    [0, 1e-200],
  ]);
  for (const scale of [1, 0.1, 1e-100, 1e100])
    expect(() => invert(mul(m([1, 2, 3], [4, 5, 6], [7, 8, 9]), scale))).toThrow(
      "singular to working precision",
    );
});

test("a matrix shares no array with its caller", () => {
  const rows = [[1]];
  const matrix = new Matrix(rows);
  rows[0][0] = 2;
  matrix.toArray()[0][0] = 3;
  expect(matrix.get(0, 0)).toBe(1);
});

test.each([
  [() => invert(m([0])), "singular"],
  [() => m([1, 2], [2, 4]).solve([1, 2]), "singular"],
  [() => invert(m([1, 2])), "only a square matrix has an inverse, and this one is 1×2"],
  [() => m([1, 2], [3]), "ragged"],
  [() => m(), "list of rows"],
  [() => m([Number.NaN]), "[0, 0] must be finite"],
  [() => m(["1"]), "must be a number, not string"],
  [() => mul(A, m([1, 2])), "cannot multiply 2×2 by 1×2"],
  [() => add(A, m([1, 2])), "cannot add 2×2 and 1×2"],
  [() => A.solve([1]), "needs 2 rows"],
  [() => truediv(A, 0), "by zero"],
  [() => mul(A, 1e308), "overflows"],
  [() => invert(m([1e-320])), "overflows"],
  [() => mul(A, 1e200).determinant(), "overflows"],
  [() => pow(A, 0.5), "must be an integer"],
  [() => Matrix.parse("Matrix([[1, 2]"), "cannot parse"],
  [() => Matrix.fromJSON([[null]]), "must be a number, not null"],
])("refusal %#: %s", (action, message) => {
  expect(action).toThrow(message);
});

test("a huge matrix refuses to become text, and console.log shortens it, within a small heap", () => {
  const script = `const matrix = require("ts-dunder").Matrix.identity(8000);
    for (const write of [String, JSON.stringify]) try { write(matrix); } catch (error) { console.log(error.message); }
    console.log(matrix);`;
  const lines = succeed(new Project().node("--max-old-space-size=512", "-e", script)).split("\n");
  expect(lines).toEqual([
    expect.stringMatching(/^a 8000×8000 Matrix is too large to write as text; store/),
    lines[0],
    expect.stringMatching(
      /^Matrix\(\[\[1, 0, 0, \.\.\., 0, 0, 0\], .*, 0, 0, 1\]\], shape=\(8000, 8000\)\)$/,
    ),
  ]);
  expect(Matrix.parse(String(Matrix.identity(40))).equals(Matrix.identity(40))).toBe(true);
});
