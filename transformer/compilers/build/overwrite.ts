import { closeSync, constants, ftruncateSync, openSync, writeFileSync } from "node:fs";

/** Emptying a file first makes ext4 flush it as it is closed, which takes ten times as long. */
export function overwrite(path: string, text: string): void {
  const bytes = Buffer.from(text);
  const file = openSync(path, constants.O_WRONLY | constants.O_CREAT);
  try {
    writeFileSync(file, bytes);
    ftruncateSync(file, bytes.length);
  } finally {
    closeSync(file);
  }
}
