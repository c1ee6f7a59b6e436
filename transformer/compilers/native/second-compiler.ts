// TypeScript 7's API is synchronous, so Node and one compiler take turns. A second, in a thread, checks and emits each
// lowered program while the first verifies it. Its answers count only for the very texts that were verified.

import { availableParallelism } from "node:os";
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
} from "node:worker_threads";
import type { Engine, Lowering } from "../../core/engine.js";
import { sameTexts } from "../../core/settle.js";
import type { Native, Sync } from "./api.js";
import type { NativeProject, ProgramSetup } from "./native-project.js";
import type { NativeView } from "./native-view.js";
import { memoryLimit } from "./resources.js";

/** What a build asks of the lowered program. */
export interface Checked {
  getSyntacticDiagnostics(only?: readonly string[]): readonly Sync.Diagnostic[];
  getProgramDiagnostics(): readonly Sync.Diagnostic[];
  getGlobalDiagnostics(): readonly Sync.Diagnostic[];
  getSemanticDiagnostics(only?: readonly string[]): readonly Sync.Diagnostic[];
  getDeclarationDiagnostics(only?: readonly string[]): readonly Sync.Diagnostic[];
  emitToString(): Sync.EmitOutput;
}

export interface ThreadData {
  readonly version: string;
  readonly manifest: string;
  readonly setup: ProgramSetup;
  readonly port: MessagePort;
  /** One number: the last offer that the thread has answered, or -1 if it is not running. */
  readonly progress: Int32Array;
}

export interface Reply {
  readonly offer: number;
  readonly fileNames: readonly string[];
  readonly answers: { [Question in keyof Checked]?: ReturnType<Checked[Question]> };
}

/** With less text than this to verify, the first compiler is done before a second has started. */
const LEAST_CHARACTERS = 400_000;
/** Room for both compilers: for their default libraries, and for each character of the project. */
const [BASE_MEMORY, MEMORY_PER_CHARACTER] = [2 ** 31, 1000];

function lengthOf(texts: readonly string[]): number {
  return texts.reduce((sum, { length }) => sum + length, 0);
}

/** Whether a second compiler would save time, given the texts that the first is about to guess from. */
function pays(project: NativeProject, guessed: ReadonlyMap<string, string>): boolean {
  const characters = lengthOf(project.fileNames.map((fileName) => project.text(fileName)));
  return (
    !process.versions.bun &&
    process.permission?.has("worker") !== false &&
    availableParallelism() > 1 &&
    lengthOf([...guessed.values()]) >= LEAST_CHARACTERS &&
    memoryLimit() >= BASE_MEMORY + MEMORY_PER_CHARACTER * characters
  );
}

class SecondCompiler {
  private readonly port: MessagePort;
  private readonly progress = new Int32Array(new SharedArrayBuffer(4)).fill(-1);
  private offered: ReadonlyMap<string, string> | undefined;
  private offers = 0;

  constructor(
    { version, manifest }: Native,
    private readonly project: NativeProject,
  ) {
    const { port1, port2: port } = new MessageChannel();
    this.port = port1;
    const workerData: ThreadData = {
      version,
      manifest,
      setup: project.setup,
      port,
      progress: this.progress,
    };
    // If it fails, the first compiler does the work, and reports what is wrong.
    new Worker(require.resolve("./second-compiler-thread.js"), { workerData, transferList: [port] })
      .on("error", () => {})
      .unref();
  }

  /** Any work on earlier texts is abandoned. */
  offer(texts: ReadonlyMap<string, string>): void {
    if (this.offered && sameTexts(this.offered, texts)) return;
    this.offered = texts;
    this.port.postMessage({ offer: ++this.offers, texts: [...texts] });
  }

  /** Waits for its answers about the last texts. Gives none if it failed, or may have read other files than the first. */
  answers(verified: Sync.Program): Checked | undefined {
    const { project, progress, port } = this;
    for (;;) {
      const done = Atomics.load(progress, 0);
      if (done < 0 || done === this.offers) break;
      Atomics.wait(progress, 0, done);
    }
    let reply: Reply | undefined;
    for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
      reply = next.message;
    if (reply?.offer !== this.offers || project.changedOnDisk.length > 0) return undefined;
    if (reply.fileNames.join("\n") !== verified.getSourceFileNames().join("\n")) return undefined;
    return Object.fromEntries(
      Object.entries(reply.answers).map(([question, answer]) => [question, () => answer]),
    ) as unknown as Checked;
  }

  close(): void {
    this.port.close();
  }
}

/** Lowers the whole project, and has it checked meanwhile if that pays. Only a guess foretells a long verification. */
export function lowerAndCheck(
  native: Native,
  project: NativeProject,
  engine: Engine,
): { lowering: Lowering<NativeView>; checked: Checked | undefined } {
  let second: SecondCompiler | undefined;
  project.onLoad = (texts, purpose) => {
    if (purpose === "verify") second?.offer(texts);
    else if (!second && pays(project, texts)) second = new SecondCompiler(native, project);
  };
  try {
    const lowering = engine.update(project);
    return { lowering, checked: second?.answers(lowering.view().program) };
  } finally {
    project.onLoad = undefined;
    second?.close();
  }
}
