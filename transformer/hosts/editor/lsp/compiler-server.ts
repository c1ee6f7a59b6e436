import { type ChildProcess, spawn } from "node:child_process";
import {
  type CancellationToken,
  createMessageConnection,
  type MessageConnection,
  ResponseError,
} from "vscode-jsonrpc/node";
import { languageOf } from "./protocol.js";

/** What a server asks of its client, and tells it. */
export interface ServerListener {
  request(method: string, params: unknown): Promise<unknown>;
  notify(method: string, params: unknown): void;
}

interface Running {
  readonly child: ChildProcess;
  readonly connection: MessageConnection;
  readonly ready: Promise<unknown>;
  /** The documents that this process has been shown. */
  readonly shown: Map<string, { text: string; version: number }>;
}

/** A stock `tsc --lsp`. It starts when it is first needed, and again after it dies. */
export class CompilerServer {
  private running: Running | undefined;
  private readonly documents = new Map<string, string>();
  private readonly changed = new Set<string>();

  constructor(
    private readonly tsc: string,
    private readonly initializeParams: object,
    private readonly listener: ServerListener,
  ) {}

  /** What the server answered to `initialize`. */
  initialized(): Promise<unknown> {
    return this.start().ready;
  }

  /** The server sees this text from its next request on. With none, it reads the disk again. */
  show(uri: string, text: string | undefined): void {
    if (this.documents.get(uri) === text) return;
    if (text === undefined) this.documents.delete(uri);
    else this.documents.set(uri, text);
    this.changed.add(uri);
  }

  notify(method: string, params: unknown): void {
    const { ready, connection } = this.running ?? {};
    ready?.then(() => connection?.sendNotification(method, params)).catch(() => {});
  }

  async request<Result>(
    method: string,
    params: unknown,
    token?: CancellationToken,
    isRetry = false,
  ): Promise<Result> {
    const running = this.start();
    try {
      await running.ready;
      this.sendDocuments(running);
      return await running.connection.sendRequest<Result>(
        method,
        ...(params === undefined ? [] : [params]),
        ...(token ? [token] : []),
      );
    } catch (error) {
      // The errors of a connection that has ended have codes from -32099 to -32096.
      const isAnswer =
        error instanceof ResponseError && (error.code < -32099 || error.code > -32096);
      if (isAnswer || isRetry) throw error;
      if (this.running === running) this.stop();
      return this.request(method, params, token, true);
    }
  }

  stop(): void {
    const { child, connection } = this.running ?? {};
    this.running = undefined;
    connection?.dispose();
    // The compiler may be a child of this process. Either ends when its input does.
    child?.stdin?.destroy();
    child?.kill();
  }

  private sendDocuments({ connection, shown }: Running): void {
    for (const uri of this.changed) {
      const [text, known] = [this.documents.get(uri), shown.get(uri)];
      if (text === known?.text) continue;
      const version = (known?.version ?? 0) + 1;
      const send = (method: string, params: object): void =>
        void connection.sendNotification(`textDocument/${method}`, params).catch(() => {});
      if (text === undefined) send("didClose", { textDocument: { uri } });
      else if (known)
        send("didChange", { textDocument: { uri, version }, contentChanges: [{ text }] });
      else send("didOpen", { textDocument: { uri, version, text, languageId: languageOf(uri) } });
      if (text === undefined) shown.delete(uri);
      else shown.set(uri, { text, version });
    }
    this.changed.clear();
  }

  private start(): Running {
    if (this.running) return this.running;
    const child = spawn(process.execPath, [this.tsc, "--lsp", "--stdio"], {
      stdio: ["pipe", "pipe", "ignore"],
    });
    const connection = createMessageConnection(child.stdout, child.stdin);
    child.stdin.on("error", () => {});
    connection.onRequest((method, params) => this.listener.request(method, params));
    connection.onNotification((method, params) => this.listener.notify(method, params));
    connection.onClose(() => this.running?.child === child && this.stop());
    connection.listen();
    const ready = connection
      .sendRequest("initialize", { ...this.initializeParams, processId: process.pid })
      .then(async (result) => {
        await connection.sendNotification("initialized", {});
        return result;
      });
    for (const uri of this.documents.keys()) this.changed.add(uri);
    this.running = { child, connection, ready, shown: new Map() };
    return this.running;
  }
}
