import type { Compiled } from "./messages.js";

/** Types can loop too. */
const PATIENCE_MILLISECONDS = 30_000;

/** Compiles one text at a time in the worker, and skips those that were overtaken while they waited. */
export class CompilerClient {
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private newest = "";

  compile(source: string): Promise<Compiled | undefined> {
    this.newest = source;
    const result = this.queue.then(() => (source === this.newest ? this.send(source) : undefined));
    this.queue = result.catch(() => {});
    return result;
  }

  private send(source: string): Promise<Compiled> {
    const worker = this.worker ?? new Worker("compiler.js");
    this.worker = worker;
    let timer: number;
    return new Promise<Compiled>((resolve, reject) => {
      const fail = (reason: string): void => {
        worker.terminate();
        this.worker = undefined;
        reject(new Error(reason));
      };
      timer = setTimeout(() => fail("it took too long"), PATIENCE_MILLISECONDS);
      worker.onerror = ({ message }) => fail(message ?? "it could not be loaded");
      worker.onmessage = ({ data }) => resolve(data);
      worker.postMessage(source);
    }).finally(() => clearTimeout(timer));
  }
}
