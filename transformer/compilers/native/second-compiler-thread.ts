// The thread of `SecondCompiler`. It ends when its port is closed.
import { createRequire } from "node:module";
import { receiveMessageOnPort, workerData } from "node:worker_threads";
import { type Sync, startNative } from "./api.js";
import { DerivedSnapshots } from "./derived-snapshots.js";
import type { Checked, Reply, ThreadData } from "./second-compiler.js";

interface Offer {
  readonly offer: number;
  readonly texts: [string, string][];
}

const { version, manifest, setup, port, progress }: ThreadData = workerData;

function announce(done: number): void {
  Atomics.store(progress, 0, done);
  Atomics.notify(progress, 0);
}

process.on("exit", () => announce(-1));
announce(0);

const native = startNative({ version, require: createRequire(manifest) });
const { fileNames: rootFiles, options, projectReferences } = setup;
const base = native.api.createSnapshot({
  createPrograms: [{ rootFiles, compilerOptions: options, options: { projectReferences } }],
});
const [{ id }] = base.operation.createdPrograms;
const derived = new DerivedSnapshots(native);

const QUESTIONS: (keyof Checked)[] = [
  "getSyntacticDiagnostics",
  "getProgramDiagnostics",
  "getGlobalDiagnostics",
  "getSemanticDiagnostics",
  ...((options.noEmit || options.noEmitOnError) && (options.declaration || options.composite)
    ? (["getDeclarationDiagnostics"] as const)
    : []),
  ...(options.noEmit ? [] : (["emitToString"] as const)),
];

function answer({ offer, texts }: Offer): void {
  const program = derived
    .derive(base, new Map(texts), () => undefined)
    .getProgram(id) as Sync.Program;
  const answers: Record<string, unknown> = {};
  for (const question of QUESTIONS) {
    const newer = receiveMessageOnPort(port);
    if (newer) return answer(newer.message);
    answers[question] = program[question]();
  }
  port.postMessage({ offer, fileNames: program.getSourceFileNames(), answers } as Reply);
  announce(offer);
}

port.on("message", answer).on("close", () => {
  native.api.close();
  // Only this thread can collect its dead compiler, which a watcher would otherwise keep as a zombie.
  setTimeout(() => {}, 2000);
});
