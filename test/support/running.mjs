import { spawn } from "node:child_process";
import { expect, onTestFinished } from "vitest";
import { plainEnvironment } from "./project.mjs";

export const PATIENT = { timeout: 60_000, interval: 100 };

/** Starts a watcher or a server, which ends with the test. */
export function start(project, command, args, env = {}) {
  const child = spawn(command, args, {
    cwd: project.directory,
    env: { ...plainEnvironment(), ...env },
    detached: true,
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
  const stop = () =>
    child.exitCode === null && child.signalCode === null && process.kill(-child.pid, "SIGKILL");
  onTestFinished(stop);
  return {
    stop,
    /** Waits for the pattern, and gives the output since the last wait. */
    async until(pattern) {
      await expect.poll(() => output, PATIENT).toMatch(pattern);
      const seen = output;
      output = "";
      return seen;
    },
  };
}
