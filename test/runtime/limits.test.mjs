import { expect, test } from "vitest";
import { Project, succeed } from "../support/project.mjs";

const named = (count) => `Array.from({ length: ${count} }, (_, bit) => "F" + bit)`;
const HUGE = '"x".repeat(1e7)';

const CASES = [
  ['array(Array(100).fill(zeros(1e6, "uint8"))).size', /^100000000$/],
  ["array(Array(1e5).fill(Array(1e5).fill(0)))", /limit is 4294967296 elements/],
  ["array(Array(1e5).fill(Array(1e5).fill([])))", /limit is 4194304 items/],
  [
    'String(zeros(Array(28).fill(2), "bool")).split("(2")[0].replace(/\\s+/, " ")',
    /^array\(\[\.\.\.\], shape=$/,
  ],
  ["zeros([1e9, 0]).toArray()", /limit is 4194304 items/],
  ['JSON.stringify(zeros(1e9, "uint8"))', /limit is 134217728 items/],
  ["zeros([1e6, 1e6])", /limit is 4294967296 elements/],
  [`Flags.define(${named(1e5)})`, /at most 16384 flags/],
  [`Role.define(${named(1e5)})`, /at most 16384 flags/],
  [`Flags.define(${named(16384)}).all.names().length`, /^16384$/],
  ["new Binary(3, 1048576).pow(new Binary(-1, 1048576))", /at most 256 bits/],
  ["{ let wide = new Flags(1); for (;;) wide = wide.lshift(1048576); }", /more than 1048576 bits/],
  ["Matrix.identity(1e5)", /at most 268435456 entries/],
  [
    "new Matrix(Array(1e5).fill([1])).mul(new Matrix([Array(1e5).fill(1)]))",
    /at most 268435456 entries/,
  ],
  ['new Role(Array(1e6).fill("read")).toRwx()', /^r--$/],
  [`Flags.define(["A"]).parse(${HUGE})`, /has no "x+…"/],
  [`new Role([${HUGE}])`, /has no "x+…"/],
  [`Flags.define([" " + ${HUGE}])`, /bad flag name/],
  ['Flags.define(["A"]).from(1n << 1000000n)', /has no bits 0x10+…/],
  ["new Binary(1n << 100000n)", /… does not fit/],
  [`zeros(1, ${HUGE})`, /unknown dtype/],
  [`NDArray.fromJSON({ dtype: "int8", shape: [1], data: [${HUGE}] })`, /cannot read/],
];

test("with a heap of 512 MB, each oversized input runs or gets a short refusal that states the limit", () => {
  const script = `const { Binary, Flags, Matrix, Role } = require("ts-dunder"), { array, NDArray, zeros } = require("ts-dunder/array");
    for (const run of [${CASES.map(([code]) => `() => ${code}`).join(",\n")}]) try { console.log(String(run())); } catch (error) { console.log(error.message); }`;
  const lines = succeed(new Project().node("--max-old-space-size=512", "-e", script)).split("\n");
  expect(lines.filter((line) => line.length > 250).length).toBe(0);
  expect(lines).toEqual(CASES.map(([, pattern]) => expect.stringMatching(pattern)));
});
