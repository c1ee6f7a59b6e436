import { shortened } from "../protocol/operands.js";

/** In NumPy's order of promotion: two dtypes promote to the first one that holds both. */
export const DTYPES = {
  bool: { kind: "bool", bits: 8, storage: Uint8Array },
  int8: { kind: "signed", bits: 8, storage: Int8Array },
  uint8: { kind: "unsigned", bits: 8, storage: Uint8Array },
  int16: { kind: "signed", bits: 16, storage: Int16Array },
  uint16: { kind: "unsigned", bits: 16, storage: Uint16Array },
  int32: { kind: "signed", bits: 32, storage: Int32Array },
  uint32: { kind: "unsigned", bits: 32, storage: Uint32Array },
  int64: { kind: "signed", bits: 64, storage: BigInt64Array },
  uint64: { kind: "unsigned", bits: 64, storage: BigUint64Array },
  float32: { kind: "float", bits: 32, storage: Float32Array },
  float64: { kind: "float", bits: 64, storage: Float64Array },
} as const;

export type DType = keyof typeof DTYPES;

/** The typed array behind a dtype. A `bool` is a byte that is 0 or 1. */
export type Storage<D extends DType = DType> = (typeof DTYPES)[D]["storage"]["prototype"];

export type Scalar<D extends DType = DType> = Scalars[D];

interface Scalars extends Record<Exclude<DType, "bool" | "int64" | "uint64">, number> {
  bool: boolean;
  int64: bigint;
  uint64: bigint;
}

export type Casting = "no" | "equiv" | "safe" | "same_kind" | "unsafe";

const NAMES = Object.keys(DTYPES) as DType[];
const KIND_ORDER = ["bool", "unsigned", "signed", "float"];

export function checkDType(dtype: DType): DType {
  if (NAMES.includes(dtype)) return dtype;
  throw new TypeError(`unknown dtype '${shortened(dtype)}'; the dtypes are ${NAMES.join(", ")}`);
}

export function isFloat(dtype: DType): boolean {
  return DTYPES[dtype].kind === "float";
}

export function isBig(dtype: DType): boolean {
  return dtype === "int64" || dtype === "uint64";
}

/** The least and greatest value of an integer dtype, or of `bool`. */
export function rangeOf(dtype: DType): readonly [bigint, bigint] {
  const { kind, bits } = DTYPES[dtype];
  const size = 1n << BigInt(kind === "bool" ? 1 : bits);
  return kind === "signed" ? [-size / 2n, size / 2n - 1n] : [0n, size - 1n];
}

function castsSafely(from: DType, to: DType): boolean {
  const [source, target] = [DTYPES[from], DTYPES[to]];
  if (source.kind === "bool" || to === "float64") return true;
  if (source.kind === target.kind) return source.bits <= target.bits;
  return (
    KIND_ORDER.indexOf(source.kind) < KIND_ORDER.indexOf(target.kind) && source.bits < target.bits
  );
}

export function promote(a: DType, b: DType): DType {
  return NAMES.find((dtype) => castsSafely(a, dtype) && castsSafely(b, dtype)) as DType;
}

export function canCast(from: DType, to: DType, casting: Casting): boolean {
  switch (casting) {
    case "no":
    case "equiv":
      return from === to;
    case "safe":
      return castsSafely(from, to);
    case "same_kind":
      return KIND_ORDER.indexOf(DTYPES[from].kind) <= KIND_ORDER.indexOf(DTYPES[to].kind);
    case "unsafe":
      return true;
    default:
      throw new RangeError(
        `casting must be "no", "equiv", "safe", "same_kind" or "unsafe", not '${shortened(casting)}'`,
      );
  }
}

export function checkCast(what: string, from: DType, to: DType, casting: Casting): void {
  if (!canCast(from, to, casting))
    throw new TypeError(
      `cannot cast ${what} from ${from} to ${to} with casting "${casting}"; convert it with astype, or allow the cast`,
    );
}

/** The dtype of a typed array, from any realm. */
export function dtypeOfStorage(value: unknown): DType | undefined {
  const name = ArrayBuffer.isView(value)
    ? String((value as Storage)[Symbol.toStringTag]).replace("Clamped", "")
    : undefined;
  return NAMES.find((dtype) => dtype !== "bool" && DTYPES[dtype].storage.name === name);
}
