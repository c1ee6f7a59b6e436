// NumPy's `repr`, with its default print options.
import { type Block, scalarAt, shapeText, sizeOf } from "./block.js";
import { isFloat, type Scalar } from "./dtypes.js";

const LINE_WIDTH = 75;
const THRESHOLD = 1000;
const EDGE = 3;
/** An array with many short axes cannot be shortened, so past this many elements none is shown. */
const MOST_SHOWN = 2 ** 18;
const PRECISION = 8;
const PREFIX = "array(";

/** JavaScript rounds an exact tie up, and NumPy to the even digit. */
function rounded(value: number, format: "toExponential" | "toFixed", digits: number): string {
  const tie = /^(.*[02468]\.?)50{24}(e.*)?$/.exec(value[format](digits + 25));
  return tie ? tie[1] + (tie[2] ?? "") : value[format](digits);
}

/** The fewest digits that read back as the same value of the dtype. */
function shortest(value: number, isSingle: boolean): number {
  for (let digits = 0; isSingle && digits < 9; digits++) {
    const brief = Number(rounded(value, "toExponential", digits));
    if (Math.fround(brief) === value) return brief;
  }
  return value;
}

function floatTexts(values: readonly number[], isSingle: boolean): string[] {
  const magnitudes = values.filter((value) => Number.isFinite(value) && value !== 0).map(Math.abs);
  const [least, greatest] = [Math.min(...magnitudes), Math.max(...magnitudes)];
  const round = isSingle ? Math.fround : Number;
  const isScientific =
    greatest >= (isSingle ? 1e6 : 1e8) || least < round(1e-4) || round(greatest / least) > 1000;
  const split = (text: string): string[] =>
    (/^(\d+)\.?(\d*?)0*(?:e([+-])(\d+))?$/.exec(text) as RegExpExecArray).slice(1);
  const parts = values.map((value) => {
    if (!Number.isFinite(value)) return undefined;
    const magnitude = Math.abs(value);
    const brief = shortest(magnitude, isSingle);
    const exact = split(isScientific ? brief.toExponential() : String(brief));
    const [whole, ...rest] =
      exact[1].length <= PRECISION
        ? exact
        : split(rounded(magnitude, isScientific ? "toExponential" : "toFixed", PRECISION));
    return [(value < 0 || Object.is(value, -0) ? "-" : "") + whole, ...rest];
  });
  const widest = (field: number): number =>
    Math.max(0, ...parts.map((part) => part?.[field]?.length ?? 0));
  const [fractionWidth, exponentWidth] = [widest(1), Math.max(2, widest(3))];
  return parts.map((part, index) => {
    const value = values[index];
    if (!part) return Number.isNaN(value) ? "nan" : value < 0 ? "-inf" : "inf";
    const [whole, fraction, sign, exponent] = part;
    if (!isScientific) return `${whole}.${fraction.padEnd(fractionWidth)}`;
    // A short value is padded with its true further digits, which for a single are not zeros.
    const padded =
      isSingle && fraction.length < fractionWidth
        ? /^(-?\d)\.(\d+)e([+-])(\d+)$/
            .exec(rounded(value, "toExponential", fractionWidth))
            ?.slice(1)
        : undefined;
    const [first, digits, plus, power] =
      value !== 0 && padded ? padded : [whole, fraction, sign, exponent];
    return `${first}.${digits.padEnd(fractionWidth, "0")}e${plus}${power.padStart(exponentWidth, "0")}`;
  });
}

function textsOf({ dtype, shape }: Block, values: readonly Scalar[]): string[] {
  if (dtype === "bool")
    return values.map((value) => (!value ? "False" : shape.length > 0 ? " True" : "True"));
  const texts = isFloat(dtype)
    ? floatTexts(values as number[], dtype === "float32")
    : values.map(String);
  const width = texts.reduce((widest, text) => Math.max(widest, text.length), 0);
  return texts.map((text) => text.padStart(width));
}

function body(block: Block, isShortened: boolean): string {
  const { shape } = block;
  /** The positions shown along an axis; a gap is undefined. */
  const shown = (axis: number): (number | undefined)[] =>
    isShortened && shape[axis] > 2 * EDGE
      ? Array.from({ length: 2 * EDGE + 1 }, (_, index) =>
          index < EDGE ? index : index > EDGE ? shape[axis] - 2 * EDGE - 1 + index : undefined,
        )
      : Array.from({ length: shape[axis] }, (_, index) => index);
  const valuesIn = (axis: number, offset: number): Scalar[] =>
    axis === shape.length
      ? [scalarAt(block, offset)]
      : shown(axis).flatMap((index) =>
          index === undefined ? [] : valuesIn(axis + 1, offset * shape[axis] + index),
        );
  const texts = textsOf(block, valuesIn(0, 0)).values();

  const write = (axis: number): string => {
    if (axis === shape.length) return texts.next().value as string;
    const indent = " ".repeat(PREFIX.length + axis + 1);
    const items = shown(axis).map((index) => (index === undefined ? "..." : write(axis + 1)));
    if (axis < shape.length - 1)
      return `[${items.join(`,${"\n".repeat(shape.length - axis - 1)}${indent}`)}]`;
    // Room is kept for the brackets that may close on this line.
    const room = LINE_WIDTH - indent.length - shape.length - 1;
    const lines = [""];
    for (const item of items) {
      if (lines[lines.length - 1] !== "" && lines[lines.length - 1].length + item.length > room)
        lines.push("");
      lines[lines.length - 1] += `${item}, `;
    }
    return `[${lines
      .map((line) => line.slice(0, -1))
      .join(`\n${indent}`)
      .slice(0, -1)}]`;
  };
  return write(0);
}

export function print(block: Block): string {
  const { dtype, shape } = block;
  const size = sizeOf(shape);
  const isTooMany = sizeOf(shape.map((length) => Math.min(length, 2 * EDGE))) > MOST_SHOWN;
  const text = PREFIX + (size === 0 ? "[]" : isTooMany ? "[...]" : body(block, size > THRESHOLD));
  const extras = [
    ...(size > THRESHOLD || (size === 0 && shape.length !== 1)
      ? [`shape=${shapeText(shape)}`]
      : []),
    ...(size === 0 || !["bool", "int64", "float64"].includes(dtype) ? [`dtype=${dtype}`] : []),
  ].join(", ");
  if (!extras) return `${text})`;
  const fits = text.length - text.lastIndexOf("\n") + extras.length + 2 <= LINE_WIDTH;
  return `${text},${fits ? " " : `\n${" ".repeat(PREFIX.length)}`}${extras})`;
}
