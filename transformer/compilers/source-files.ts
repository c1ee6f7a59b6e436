import { readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** File names as compilers spell them. */
export function normalizePath(path: string): string {
  return path.replaceAll("\\", "/");
}

/** Changes whenever the file does. A missing file has none. */
export function stampOf(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats && `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size}`;
}

function encodingOf(bytes: Uint8Array): "utf-16le" | "utf-16be" | "utf-8" {
  return bytes[0] === 0xff && bytes[1] === 0xfe
    ? "utf-16le"
    : bytes[0] === 0xfe && bytes[1] === 0xff
      ? "utf-16be"
      : "utf-8";
}

/** Decodes by the byte-order mark and drops it, as TypeScript does. */
export function decodeSource(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** The text in the encoding of `original`, with a byte-order mark if that had one. */
export function encodeLike(original: Uint8Array, text: string): Buffer {
  const encoding = encodingOf(original);
  if (encoding === "utf-8") return Buffer.from(original[0] === 0xef ? `\ufeff${text}` : text);
  const bytes = Buffer.from(`\ufeff${text}`, "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}

export function readSource(path: string): string {
  return decodeSource(readFileSync(path));
}

/** The tsconfig file that a reference or `-p` names. */
export function configPathOf(path: string): string {
  return normalizePath(
    statSync(path, { throwIfNoEntry: false })?.isDirectory() ? `${path}/tsconfig.json` : path,
  );
}

/** The nearest file of this name, in the directory or above it. */
export function findUp(directory: string, name: string): string | undefined {
  for (let current = resolve(directory); ; current = dirname(current)) {
    if (stampOf(join(current, name))) return normalizePath(join(current, name));
    if (dirname(current) === current) return undefined;
  }
}
