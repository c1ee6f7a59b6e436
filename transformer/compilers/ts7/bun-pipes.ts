// TypeScript 7's synchronous client reads the descriptors of its child's pipes, which Bun does not show.
// So under Bun its one `spawn` is given named pipes, whose descriptors are known.
import childProcess from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

function openPipe(path: string): { read: number; write: number } {
  childProcess.execFileSync("mkfifo", [path]);
  // Opening one end would wait for the other.
  const both = openSync(path, "r+");
  const ends = { read: openSync(path, "r"), write: openSync(path, "w") };
  closeSync(both);
  return ends;
}

function streamOn(fd: number): object {
  let isOpen = true;
  const destroy = (): void => {
    if (isOpen) closeSync(fd);
    isOpen = false;
  };
  return { _handle: { fd }, pause() {}, unref() {}, destroy, end: destroy };
}

export function withKnownPipes<Result>(start: () => Result): Result {
  if (!process.versions.bun || process.platform === "win32") return start();
  const { spawn } = childProcess;
  const directory = mkdtempSync(join(tmpdir(), "ts-dunder-"));
  const withPipes = (command: string, args: string[]): object => {
    childProcess.spawn = spawn;
    const [input, output] = ["in", "out"].map((name) => openPipe(join(directory, name)));
    const child = spawn(command, args, { stdio: [input.read, output.write, "inherit"] });
    closeSync(input.read);
    closeSync(output.write);
    return Object.defineProperties(child, {
      stdin: { value: streamOn(input.write) },
      stdout: { value: streamOn(output.read) },
    });
  };
  childProcess.spawn = withPipes as typeof spawn;
  try {
    return start();
  } finally {
    childProcess.spawn = spawn;
    rmSync(directory, { recursive: true });
  }
}
