import { shortened, TYPE_NAME, typeName, unsupportedOperands } from "../protocol/operands.js";
import { LU } from "./lu.js";
import { checkFitsInText, matrixSummary, matrixText } from "./matrix-text.js";
import { INSPECT, malformed, reflect, textToParse, Value } from "./value.js";

const MAX_ENTRIES = 2 ** 28;

type Rows = readonly (readonly number[])[];

/** Hands a fresh result to the constructor, which then need not copy its entries. */
class Computed {
  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly data: Float64Array,
  ) {}
}

function finite(value: unknown, what: string): number {
  if (typeof value !== "number")
    throw new TypeError(`${what} must be a number, not ${typeName(value)}`);
  if (!Number.isFinite(value)) throw new RangeError(`${what} must be finite, not ${value}`);
  return value;
}

function allocate(rows: number, columns: number): Float64Array {
  if (rows * columns <= MAX_ENTRIES) return new Float64Array(rows * columns);
  throw new RangeError(
    `a Matrix has at most ${MAX_ENTRIES} entries, so it cannot be ${rows}×${columns}`,
  );
}

function dataOf({ data }: Matrix): Float64Array {
  return data as Float64Array;
}

function flatten(rows: Rows): Computed {
  if (!Array.isArray(rows) || !Array.isArray(rows[0]) || rows[0].length === 0) {
    throw new TypeError(
      "a Matrix is made from a list of rows with at least one entry, such as [[1, 2], [3, 4]]",
    );
  }
  const columns = rows[0].length;
  const data = allocate(rows.length, columns);
  for (const [index, row] of rows.entries()) {
    if (!Array.isArray(row) || row.length !== columns)
      throw new RangeError(
        `the rows are ragged: row 0 has ${columns} entries, but row ${index} does not`,
      );
    for (let column = 0; column < columns; column++) {
      data[index * columns + column] = Number.isFinite(row[column])
        ? row[column]
        : finite(row[column], `the entry at [${index}, ${column}]`);
    }
  }
  return new Computed(rows.length, columns, data);
}

function matrixOf(rows: number, columns: number, data: Float64Array): Matrix {
  return new Matrix(new Computed(rows, columns, data) as never);
}

/** A matrix of finite numbers. `*` is the matrix product and `~` the inverse. */
export class Matrix extends Value {
  readonly rows: number;
  readonly columns: number;
  /** The entries, row by row. They must not be changed. */
  readonly data: ArrayLike<number>;

  constructor(rows: Rows) {
    super();
    const source = rows instanceof Computed ? rows : flatten(rows);
    const { data } = source;
    for (let index = 0; index < data.length; index++) {
      if (!Number.isFinite(data[index]))
        throw new RangeError("the result overflows a 64-bit float; scale the operands down");
      // JSON cannot hold a negative zero.
      if (data[index] === 0) data[index] = 0;
    }
    this.rows = source.rows;
    this.columns = source.columns;
    this.data = data;
    Object.freeze(this);
  }

  static identity(size: number): Matrix {
    if (!Number.isInteger(size) || size < 1)
      throw new RangeError(`the size must be a positive integer, not ${size}`);
    const data = allocate(size, size);
    for (let index = 0; index < data.length; index += size + 1) data[index] = 1;
    return matrixOf(size, size, data);
  }

  /** Reads what `String` writes. */
  static parse(text: string): Matrix {
    let rows: unknown;
    const trimmed = textToParse(text, "Matrix");
    try {
      rows = JSON.parse(/^Matrix\((.*)\)$/s.exec(trimmed)?.[1] ?? trimmed);
    } catch {
      throw malformed(text, "Matrix", "Matrix([[1, 2], [3, 4]])");
    }
    return Matrix.fromJSON(rows);
  }

  static fromJSON(json: unknown): Matrix {
    const { rows, columns, data } = (json ?? {}) as Computed;
    if (typeName(data) !== "Float64Array") return new Matrix(json as Rows);
    const fits =
      [rows, columns].every((length) => Number.isInteger(length) && length > 0) &&
      rows * columns === data.length;
    if (!fits)
      throw new RangeError(
        `${data.length} entries do not make a ${shortened(rows)}×${shortened(columns)} Matrix`,
      );
    return matrixOf(rows, columns, data.slice());
  }

  /** One entry. Negative indices count from the end. */
  get(row: number, column: number): number {
    const inRange = (index: number, length: number): boolean =>
      Number.isInteger(index) && index >= -length && index < length;
    if (!inRange(row, this.rows) || !inRange(column, this.columns))
      throw new RangeError(`[${row}, ${column}] is outside a ${shapeOf(this)} matrix`);
    return dataOf(this)[
      ((row + this.rows) % this.rows) * this.columns + ((column + this.columns) % this.columns)
    ];
  }

  /** `this + other`. A scalar is added to each entry. */
  add(other: Matrix | number): Matrix {
    return isOperand(other)
      ? entrywise(this, "add", other, (a, b) => a + b)
      : reflect("add", this, other);
  }

  /** `this - other` */
  sub(other: Matrix | number): Matrix {
    return isOperand(other)
      ? entrywise(this, "subtract", other, (a, b) => a - b)
      : reflect("sub", this, other);
  }

  /** `this * other`: the matrix product, or scaling. */
  mul(other: Matrix | number): Matrix {
    if (typeof other === "number") return entrywise(this, "multiply", other, (a, b) => a * b);
    if (!(other instanceof Matrix)) return reflect("mul", this, other);
    if (this.columns !== other.rows) {
      throw new RangeError(
        `cannot multiply ${shapeOf(this)} by ${shapeOf(other)}: the left needs as many columns as the right has rows`,
      );
    }
    const [left, right, inner, width] = [dataOf(this), dataOf(other), this.columns, other.columns];
    const product = allocate(this.rows, width);
    for (let row = 0; row < this.rows; row++) {
      for (let step = 0; step < inner; step++) {
        const factor = left[row * inner + step];
        for (let column = 0; column < width; column++)
          product[row * width + column] += factor * right[step * width + column];
      }
    }
    return matrixOf(this.rows, width, product);
  }

  /** `this / other`: `this * ~other`, or scaling. */
  div(other: Matrix | number): Matrix {
    if (other instanceof Matrix) return this.mul(other.inverse());
    if (other === 0) throw new RangeError("cannot divide a matrix by zero");
    return isOperand(other)
      ? entrywise(this, "divide", other, (a, b) => a / b)
      : reflect("truediv", this, other);
  }

  /** `this ** exponent`. A negative exponent raises the inverse. */
  pow(exponent: number): Matrix {
    if (typeof exponent !== "number") return reflect("pow", this, exponent);
    if (!Number.isSafeInteger(exponent))
      throw new RangeError(`the exponent of a matrix must be an integer, not ${exponent}`);
    let result = Matrix.identity(squareSize(this, "a power"));
    const base = exponent < 0 ? this.inverse() : this;
    for (const digit of Math.abs(exponent).toString(2))
      result = digit === "1" ? result.mul(result).mul(base) : result.mul(result);
    return result;
  }

  /** `-this` */
  neg(): Matrix {
    return this.mul(-1);
  }

  /** `~this` */
  inverse(): Matrix {
    return matrixOf(
      this.rows,
      this.rows,
      new LU(dataOf(this), squareSize(this, "an inverse")).inverse(),
    );
  }

  determinant(): number {
    const determinant = new LU(dataOf(this), squareSize(this, "a determinant")).determinant();
    if (Number.isFinite(determinant)) return determinant;
    throw new RangeError("the determinant overflows a 64-bit float; scale the matrix down");
  }

  transpose(): Matrix {
    const data = dataOf(this);
    return matrixOf(
      this.columns,
      this.rows,
      data.map(
        (_, index) => data[(index % this.rows) * this.columns + Math.floor(index / this.rows)],
      ),
    );
  }

  /** The `x` for which `this * x` is `right`. */
  solve(right: Matrix): Matrix;
  solve(right: readonly number[]): number[];
  solve(right: Matrix | readonly number[]): Matrix | number[] {
    if (!(right instanceof Matrix))
      return Array.from(this.solve(new Matrix([right]).transpose()).data);
    const size = squareSize(this, "a unique solution");
    if (right.rows !== size)
      throw new RangeError(
        `cannot solve ${shapeOf(this)} for ${shapeOf(right)}: the right side needs ${size} rows`,
      );
    return matrixOf(
      size,
      right.columns,
      new LU(dataOf(this), size).solve(dataOf(right), right.columns),
    );
  }

  /** `this == other`: exactly the same shape and entries. */
  equals(other: unknown): boolean {
    return other instanceof Matrix && this.isClose(other, { relative: 0 });
  }

  /** Whether no entries differ by more than `absolute` plus `relative` times the largest entry of either matrix. */
  isClose(
    other: Matrix,
    { relative = 1e-9, absolute = 0 }: { relative?: number; absolute?: number } = {},
  ): boolean {
    if (!(other instanceof Matrix))
      throw new TypeError(`expected a Matrix, not ${typeName(other)}`);
    if (shapeOf(this) !== shapeOf(other)) return false;
    const [left, right] = [dataOf(this), dataOf(other)];
    const scale = left.reduce(
      (largest, value, index) => Math.max(largest, Math.abs(value), Math.abs(right[index])),
      0,
    );
    const tolerance =
      finite(absolute, "the absolute tolerance") +
      finite(relative, "the relative tolerance") * scale;
    return left.every((value, index) => Math.abs(value - right[index]) <= tolerance);
  }

  toArray(): number[][] {
    return Array.from({ length: this.rows }, (_, row) => [
      ...dataOf(this).subarray(row * this.columns, (row + 1) * this.columns),
    ]);
  }

  toString(): string {
    return matrixText(this);
  }

  toJSON(): number[][] {
    checkFitsInText(this);
    return this.toArray();
  }

  /** @internal */
  override [INSPECT](): string {
    return matrixSummary(this);
  }

  /** @internal */
  get [TYPE_NAME](): string {
    return "Matrix";
  }

  /** `m[row, column]` */
  [Symbol.getitem](place: readonly [row: number, column: number]): number {
    if (!Array.isArray(place) || place.length !== 2)
      throw new TypeError("a Matrix takes a row and a column: m[row, column]");
    return this.get(place[0], place[1]);
  }

  [Symbol.add](other: Matrix | number): Matrix {
    return this.add(other);
  }
  [Symbol.sub](other: Matrix | number): Matrix {
    return this.sub(other);
  }
  /** The matrix product, or scaling. */
  [Symbol.mul](other: Matrix | number): Matrix {
    return this.mul(other);
  }
  [Symbol.truediv](other: Matrix | number): Matrix {
    return this.div(other);
  }
  [Symbol.pow](exponent: number): Matrix {
    return this.pow(exponent);
  }
  [Symbol.radd](scalar: number): Matrix {
    return this.add(leftScalar(this, "+", scalar));
  }
  [Symbol.rsub](scalar: number): Matrix {
    return this.neg().add(leftScalar(this, "-", scalar));
  }
  [Symbol.rmul](scalar: number): Matrix {
    return this.mul(leftScalar(this, "*", scalar));
  }
  /** The scalar times the inverse. */
  [Symbol.rtruediv](scalar: number): Matrix {
    return this.inverse().mul(leftScalar(this, "/", scalar));
  }
  [Symbol.neg](): Matrix {
    return this.neg();
  }
  [Symbol.pos](): Matrix {
    return this;
  }
  /** The inverse. */
  [Symbol.invert](): Matrix {
    return this.inverse();
  }
  [Symbol.eq](other: unknown): boolean {
    return this.equals(other);
  }
}

function shapeOf({ rows, columns }: Matrix): string {
  return `${rows}×${columns}`;
}

function squareSize(matrix: Matrix, wanted: string): number {
  if (matrix.rows === matrix.columns) return matrix.rows;
  throw new RangeError(`only a square matrix has ${wanted}, and this one is ${shapeOf(matrix)}`);
}

function leftScalar(matrix: Matrix, token: string, scalar: number): number {
  if (typeof scalar !== "number") throw unsupportedOperands(token, scalar, matrix);
  return scalar;
}

function entrywise(
  left: Matrix,
  verb: string,
  right: Matrix | number,
  combine: (a: number, b: number) => number,
): Matrix {
  if (typeof right === "number") finite(right, "a scalar");
  else if (shapeOf(left) !== shapeOf(right))
    throw new RangeError(
      `cannot ${verb} ${shapeOf(left)} and ${shapeOf(right)}: the shapes must match`,
    );
  return matrixOf(
    left.rows,
    left.columns,
    dataOf(left).map((value, index) =>
      combine(value, typeof right === "number" ? right : right.data[index]),
    ),
  );
}

function isOperand(value: unknown): value is Matrix | number {
  return value instanceof Matrix || typeof value === "number";
}
