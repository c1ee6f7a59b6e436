import { operator } from "ts-dunder";
import * as arrays from "ts-dunder/array";
import { expect, test } from "vitest";
import { recorded } from "../../support/records.mjs";

const { NDArray, arange, isin } = arrays;
const CASES = recorded("array");

const decode = (value) =>
  value?.dtype ? NDArray.fromJSON(value) : value?.bigint ? BigInt(value.bigint) : value;

const FUNCTIONS = {
  ...arrays,
  String,
  counting: (shape) =>
    String(
      arange(
        shape.reduce((size, length) => size * length),
        "int32",
      ).reshape(shape),
    ),
  assign(array, key, value) {
    operator.setitem(array, key, value);
    return array;
  },
};

function functionNamed(name) {
  if (name.startsWith("operator.")) return operator[name.slice(9)];
  return name.startsWith(".") ? (array, ...rest) => array[name.slice(1)](...rest) : FUNCTIONS[name];
}

/** Says how a case differs from NumPy, if it does. */
function difference(each) {
  const operands = each.operands.map(decode);
  const options =
    each.options &&
    Object.fromEntries(Object.entries(each.options).map(([key, value]) => [key, decode(value)]));
  const state = () =>
    JSON.stringify([...operands, options?.out].filter((value) => value instanceof NDArray));
  const before = state();
  let actual;
  try {
    actual = functionNamed(each.name)(...operands, ...(options ? [options] : []));
  } catch (error) {
    if (
      each.result !== null ||
      /Cannot read|is not a function|Cannot (mix|convert)/.test(error.message)
    )
      return String(error);
    return state() === before ? undefined : "it was refused after writing";
  }
  if (each.result === null) return `not refused: ${actual}`;
  const expected = decode(each.result);
  // Indexing and reductions give a JavaScript scalar where NumPy gives one of its own.
  const isScalar =
    expected instanceof NDArray && expected.ndim === 0 && !(actual instanceof NDArray);
  const isSame = isScalar
    ? Object.is(actual, expected.item())
    : JSON.stringify(actual) === JSON.stringify(expected);
  return isSame ? undefined : `gave ${actual instanceof NDArray ? JSON.stringify(actual) : actual}`;
}

test("the record has every pair of dtypes, and many refusals", () => {
  const pairs = new Set(
    CASES.filter(
      ({ name, operands }) => name === "operator.add" && operands.every(({ dtype }) => dtype),
    ).map(({ operands }) => operands.map(({ dtype }) => dtype).join()),
  );
  expect([
    CASES.length > 2000,
    pairs.size,
    CASES.filter(({ result }) => result === null).length > 500,
  ]).toEqual([true, 121, true]);
});

test.each([...new Set(CASES.map(({ name }) => name))])("%s agrees with NumPy", (name) => {
  const differences = CASES.filter((each) => each.name === name).flatMap((each) => {
    const found = difference(each);
    return found ? `${JSON.stringify(each)}: ${found}` : [];
  });
  expect(differences.slice(0, 4)).toEqual([]);
});

test("every kind of isin gives the recorded answer", () => {
  let tables = 0;
  for (const { operands, options, result } of CASES.filter(({ name }) => name === "isin")) {
    const [elements, members] = operands.map(decode);
    expect(
      isin(elements, members, { ...options, kind: "sort", assumeUnique: true }).toJSON(),
    ).toEqual(result);
    if (
      operands.some(({ dtype }) => dtype.startsWith("float")) ||
      !operands.some(({ dtype }) => /bool|8|16/.test(dtype))
    )
      continue;
    expect(isin(elements, members, { ...options, kind: "table" }).toJSON()).toEqual(result);
    tables++;
  }
  expect(tables).toBeGreaterThan(50);
});
