import { spawn } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { requireTypeScript } from "../../compilers/installed-typescript.js";
import { ENVIRONMENT } from "../node/environment.js";
import { existingFile, PROJECT_FLAG, parseFlags } from "./arguments.js";

export function run(args: string[]): undefined {
  // Everything after the file is the program's own.
  const isValue = (index: number): boolean =>
    args[index - 1] === "-p" || args[index - 1] === "--project";
  const fileAt = args.findIndex((argument, index) => !argument.startsWith("-") && !isValue(index));
  const { values } = parseFlags({
    args: fileAt < 0 ? args : args.slice(0, fileAt),
    options: { ...PROJECT_FLAG, trace: { type: "boolean" } },
  });
  const file = existingFile(args[fileAt]);
  requireTypeScript(process.cwd());

  const imports = [
    "../node/register.js",
    "../node/report-errors.js",
    ...(values.trace ? ["../node/print-trace.js"] : []),
  ];
  const env = {
    ...process.env,
    [ENVIRONMENT.trace]: values.trace ? "1" : undefined,
    [ENVIRONMENT.tsconfig]: values.project && resolve(values.project),
  };
  const flags = imports.flatMap((path) => ["--import", pathToFileURL(require.resolve(path)).href]);
  const child = spawn(
    process.execPath,
    ["--enable-source-maps", ...flags, file, ...args.slice(fileAt + 1)],
    { stdio: "inherit", env },
  );
  // A terminal sends its interrupt to the child as well.
  process.on("SIGINT", () => process.stdin.isTTY || child.kill("SIGINT"));
  process.on("SIGTERM", () => child.kill("SIGTERM"));
  child.on("exit", (code, signal) => {
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
    else process.exitCode = code ?? 1;
  });
}
