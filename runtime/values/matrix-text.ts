// The text of a Matrix: whole for `String`, and shortened for `console.log`.

interface Entries {
  readonly rows: number;
  readonly columns: number;
  readonly data: ArrayLike<number>;
}

/** Longer text would exhaust a small heap, which ends the process with no error to catch. */
const MAX_LENGTH = 2 ** 27;
/** The length of "0, ". */
const SHORTEST_ENTRY = 3;

/** As for arrays: past this many entries, `console.log` shows only those at the edges. */
const SHOWN_WHOLE = 1000;
const EDGE = 3;

function tooLong({ rows, columns }: Entries): RangeError {
  return new RangeError(
    `a ${rows}×${columns} Matrix is too large to write as text; store its rows, columns and data, which fromJSON reads`,
  );
}

export function checkFitsInText(matrix: Entries): void {
  if (matrix.data.length * SHORTEST_ENTRY > MAX_LENGTH) throw tooLong(matrix);
}

export function matrixText(matrix: Entries): string {
  checkFitsInText(matrix);
  const { rows, columns, data } = matrix;
  let length = 0;
  const lines = Array.from({ length: rows }, (_, row) => {
    const line = (data as Float64Array).subarray(row * columns, (row + 1) * columns).join(", ");
    length += line.length;
    if (length > MAX_LENGTH) throw tooLong(matrix);
    return line;
  });
  return `Matrix([[${lines.join("], [")}]])`;
}

export function matrixSummary(matrix: Entries): string {
  const { rows, columns, data } = matrix;
  if (data.length <= SHOWN_WHOLE) return matrixText(matrix);
  const edges = (count: number, show: (index: number) => string): string => {
    const run = (from: number, length: number): string[] =>
      Array.from({ length }, (_, offset) => show(from + offset));
    const shown =
      count <= 2 * EDGE ? run(0, count) : [...run(0, EDGE), "...", ...run(count - EDGE, EDGE)];
    return `[${shown.join(", ")}]`;
  };
  const text = edges(rows, (row) => edges(columns, (at) => String(data[row * columns + at])));
  return `Matrix(${text}, shape=(${rows}, ${columns}))`;
}
