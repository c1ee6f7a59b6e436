/** Multiplying by a power of two is exact, so scaling by one changes no digit. */
function scaleFor(largest: number): number {
  return largest === 0 ? 1 : 2 ** Math.min(1023, -Math.floor(Math.log2(largest)));
}

/** `data[to…] -= factor * data[from…]`, the inner loop of every step. */
function subtractRow(
  data: Float64Array,
  to: number,
  from: number,
  length: number,
  factor: number,
): void {
  if (factor === 0) return;
  for (let offset = 0; offset < length; offset++) data[to + offset] -= factor * data[from + offset];
}

function largestRowSum(data: Float64Array, size: number): number {
  let largest = 0;
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let column = 0; column < size; column++) sum += Math.abs(data[row * size + column]);
    largest = Math.max(largest, sum);
  }
  return largest;
}

/**
 * The LU factors of a square matrix, with partial pivoting. Rows and columns are first scaled to a largest entry
 * near 1, so that "singular" does not depend on the units of the data.
 */
export class LU {
  private readonly factors: Float64Array;
  private readonly rowScales: Float64Array;
  private readonly columnScales: Float64Array;
  private readonly rowOrder: number[];
  private readonly norm: number;
  private sign = 1;

  constructor(
    data: Float64Array,
    private readonly size: number,
  ) {
    this.factors = data.slice();
    this.rowScales = this.equilibrate(size, 1);
    this.columnScales = this.equilibrate(1, size);
    this.norm = largestRowSum(this.factors, size);
    this.rowOrder = Array.from({ length: size }, (_, row) => row);
    for (let step = 0; step < size; step++) this.eliminate(step);
  }

  determinant(): number {
    // The exponent is kept apart, so that only a result that is itself too large overflows.
    let mantissa = this.sign;
    let exponent = 0;
    for (let step = 0; step < this.size; step++) {
      mantissa *= this.factors[step * this.size + step];
      const scale = scaleFor(Math.abs(mantissa));
      mantissa *= scale;
      exponent -= Math.round(
        Math.log2(scale) + Math.log2(this.rowScales[step]) + Math.log2(this.columnScales[step]),
      );
    }
    return mantissa === 0
      ? 0
      : mantissa * 2 ** Math.floor(exponent / 2) * 2 ** Math.ceil(exponent / 2);
  }

  inverse(): Float64Array {
    const { size } = this;
    const inverse = this.scaledInverse();
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < size; column++)
        inverse[row * size + column] *= this.columnScales[row] * this.rowScales[column];
    }
    return inverse;
  }

  /** The `x` for which `matrix * x` is `right`, which has `width` columns. */
  solve(right: Float64Array, width: number): Float64Array {
    this.scaledInverse();
    const solution = right.map((_, index) => {
      const row = this.rowOrder[Math.floor(index / width)];
      return right[row * width + (index % width)] * this.rowScales[row];
    });
    this.substitute(solution, width);
    return solution.map((value, index) => value * this.columnScales[Math.floor(index / width)]);
  }

  /** Throws when the condition number says that no digit of the result could be trusted. */
  private scaledInverse(): Float64Array {
    const { size } = this;
    const inverse = new Float64Array(size * size);
    for (let row = 0; row < size; row++) inverse[row * size + this.rowOrder[row]] = 1;
    this.substitute(inverse, size);
    if (this.norm * largestRowSum(inverse, size) * Number.EPSILON < 1) return inverse;
    throw new RangeError(
      `the ${size}×${size} matrix is singular to working precision: its rows are linearly dependent, so it has no inverse`,
    );
  }

  private equilibrate(lineStride: number, entryStride: number): Float64Array {
    const { factors, size } = this;
    return Float64Array.from({ length: size }, (_, line) => {
      let largest = 0;
      for (let entry = 0; entry < size; entry++)
        largest = Math.max(largest, Math.abs(factors[line * lineStride + entry * entryStride]));
      const scale = scaleFor(largest);
      for (let entry = 0; entry < size; entry++)
        factors[line * lineStride + entry * entryStride] *= scale;
      return scale;
    });
  }

  private eliminate(step: number): void {
    const { factors, size, rowOrder } = this;
    let best = step;
    for (let row = step + 1; row < size; row++) {
      if (Math.abs(factors[row * size + step]) > Math.abs(factors[best * size + step])) best = row;
    }
    if (best !== step) {
      const displaced = factors.slice(step * size, (step + 1) * size);
      factors.copyWithin(step * size, best * size, (best + 1) * size).set(displaced, best * size);
      [rowOrder[step], rowOrder[best]] = [rowOrder[best], rowOrder[step]];
      this.sign = -this.sign;
    }
    const pivot = factors[step * size + step];
    if (pivot === 0) return;
    for (let row = step + 1; row < size; row++) {
      factors[row * size + step] /= pivot;
      subtractRow(
        factors,
        row * size + step + 1,
        step * size + step + 1,
        size - step - 1,
        factors[row * size + step],
      );
    }
  }

  private substitute(values: Float64Array, width: number): void {
    const { factors, size } = this;
    for (let row = 0; row < size; row++) {
      for (let above = 0; above < row; above++)
        subtractRow(values, row * width, above * width, width, factors[row * size + above]);
    }
    for (let row = size - 1; row >= 0; row--) {
      for (let below = row + 1; below < size; below++)
        subtractRow(values, row * width, below * width, width, factors[row * size + below]);
      for (let column = 0; column < width; column++)
        values[row * width + column] /= factors[row * size + row];
    }
  }
}
