// `ts-dunder lsp`. Questions about syntax and imports go to a stock server, which sees the text as typed. Questions about
// types go to a worker, which runs the engine and a second stock server over the lowered text.
import { Worker } from "node:worker_threads";
import {
  type CancellationToken,
  createMessageConnection,
  type MessageConnection,
  PortMessageReader,
  PortMessageWriter,
  ResponseError,
} from "vscode-jsonrpc/node";
import {
  TextDocument,
  type TextDocumentContentChangeEvent,
} from "vscode-languageserver-textdocument";
import { requireTypeScript, tscOf } from "../../../compilers/installed-typescript.js";
import { speaksLsp } from "../../../compilers/versions.js";
import { SetupError, unsupportedCompiler } from "../../../core/diagnostics.js";
import { packageVersion } from "../../../util/release.js";
import { completesByType } from "../shared/completion-kind.js";
import { CompilerServer } from "./compiler-server.js";
import { CONTENT_MODIFIED, cancellation, type DocumentParams, fileNameOf } from "./protocol.js";
import { type Capabilities, capabilitiesToShow, withFeaturesOn } from "./settings.js";
import { TYPED_METHODS, type WorkerSetup } from "./typed-methods.js";

interface InitializeParams {
  readonly rootUri?: string | null;
  readonly workspaceFolders?: readonly { readonly uri: string }[] | null;
  readonly capabilities: Capabilities;
}

/** Long enough for a burst of typing to end. */
const PUSH_DELAY_MILLISECONDS = 150;

/** An edit that was worked out for an older text must not be applied. */
const EDITING_METHODS = ["textDocument/codeAction", "textDocument/rename"];

class Session {
  readonly stock: CompilerServer;
  private readonly documents = new Map<string, TextDocument>();
  private readonly setup: WorkerSetup;
  private worker: { readonly thread: Worker; readonly connection: MessageConnection } | undefined;
  private edits = 0;
  private pushTimer: NodeJS.Timeout | undefined;
  /** The client must not be asked anything before it has sent `initialized`. */
  private markReady = (): void => {};
  private readonly clientIsReady = new Promise<void>((resolve) => {
    this.markReady = resolve;
  });

  constructor(
    private readonly client: MessageConnection,
    private readonly params: InitializeParams,
  ) {
    const directory =
      fileNameOf(params.workspaceFolders?.[0]?.uri ?? params.rootUri ?? "") ?? process.cwd();
    const installed = requireTypeScript(directory);
    if (!speaksLsp(installed.version))
      throw new SetupError(
        unsupportedCompiler(
          installed.version,
          "'ts-dunder lsp' needs TypeScript 7.1 or later. With this one, use the editor's own server and the ts-dunder/editor plugin.",
        ),
      );
    this.setup = {
      directory,
      tsc: tscOf(installed),
      initializeParams: { ...params, capabilities: capabilitiesToShow(params.capabilities) },
    };
    this.stock = new CompilerServer(this.setup.tsc, this.setup.initializeParams, {
      request: (method, asked) => this.askClient(method, asked),
      notify: (method, told) => void client.sendNotification(method, told),
    });
    this.startWorker();
  }

  async request(method: string, params: unknown, token: CancellationToken): Promise<unknown> {
    // A token that was cancelled while its request waited in the queue fires no event.
    if (token.isCancellationRequested) throw cancellation();
    if (!this.dependsOnTypes(method, params as DocumentParams))
      return this.stock.request(method, params, token);
    const { edits } = this;
    // The worker cannot hear of a cancellation while the engine runs.
    const cancelled = new Promise((_, reject) =>
      token.onCancellationRequested(() => reject(cancellation())),
    );
    const answer = await Promise.race([
      this.startWorker().sendRequest(method, params as object, token),
      cancelled,
    ]);
    if (edits !== this.edits && EDITING_METHODS.includes(method))
      throw new ResponseError(CONTENT_MODIFIED, "The text has changed");
    return answer;
  }

  notify(method: string, params: unknown): void {
    const { textDocument, contentChanges } = (params ?? {}) as {
      textDocument: { uri: string; text: string; version: number; languageId: string };
      contentChanges: TextDocumentContentChangeEvent[];
    };
    if (method === "initialized") this.markReady();
    else if (method === "textDocument/didOpen")
      this.setDocument(
        textDocument.uri,
        TextDocument.create(
          textDocument.uri,
          textDocument.languageId,
          textDocument.version,
          textDocument.text,
        ),
      );
    else if (method === "textDocument/didChange") {
      const known = this.documents.get(textDocument.uri);
      if (known)
        this.setDocument(
          known.uri,
          TextDocument.update(known, contentChanges, textDocument.version),
        );
    } else if (method === "textDocument/didClose") this.setDocument(textDocument.uri, undefined);
    else {
      this.stock.notify(method, params);
      void this.worker?.connection.sendNotification(method, params);
      if (method.startsWith("workspace/")) this.schedulePush();
    }
  }

  stop(): void {
    clearTimeout(this.pushTimer);
    this.stock.stop();
    void this.worker?.thread.terminate();
  }

  private dependsOnTypes(method: string, params: DocumentParams): boolean {
    if (method !== "textDocument/completion") return TYPED_METHODS.includes(method as never);
    const document = this.documents.get(params.textDocument.uri);
    return (
      document !== undefined &&
      completesByType(document.getText(), document.offsetAt(params.position))
    );
  }

  private setDocument(uri: string, document: TextDocument | undefined): void {
    this.edits++;
    if (document) this.documents.set(uri, document);
    else this.documents.delete(uri);
    this.stock.show(uri, document?.getText());
    void this.worker?.connection.sendNotification("buffer", { uri, text: document?.getText() });
    if (!document && this.pushes)
      void this.client.sendNotification("textDocument/publishDiagnostics", {
        uri,
        diagnostics: [],
      });
    this.schedulePush();
  }

  /** The stock server only answers when it is asked, and some clients never ask. */
  private get pushes(): boolean {
    return !this.params.capabilities.textDocument?.diagnostic;
  }

  private schedulePush(): void {
    clearTimeout(this.pushTimer);
    if (this.pushes)
      this.pushTimer = setTimeout(() => this.push().catch(() => {}), PUSH_DELAY_MILLISECONDS);
  }

  private async push(): Promise<void> {
    const { edits } = this;
    for (const { uri, version } of [...this.documents.values()]) {
      const { items } = await this.startWorker().sendRequest<{ items: unknown[] }>(
        "textDocument/diagnostic",
        { textDocument: { uri } },
      );
      if (edits !== this.edits) return;
      await this.client.sendNotification("textDocument/publishDiagnostics", {
        uri,
        version,
        diagnostics: items,
      });
    }
  }

  private async askClient(method: string, params: unknown): Promise<unknown> {
    await this.clientIsReady;
    const answer = await this.client.sendRequest(method, ...(params === undefined ? [] : [params]));
    return method === "workspace/configuration" ? withFeaturesOn(answer) : answer;
  }

  private startWorker(): MessageConnection {
    if (this.worker) return this.worker.connection;
    const thread = new Worker(require.resolve("./worker.js"), {
      workerData: this.setup,
      resourceLimits: { stackSizeMb: 8 },
    });
    const connection = createMessageConnection(
      new PortMessageReader(thread),
      new PortMessageWriter(thread),
    );
    connection.onRequest("stock", ({ method, params }, token) =>
      this.stock.request(method, params, token),
    );
    connection.onRequest("client", ({ method, params }) => this.askClient(method, params));
    connection.onNotification("changedOnDisk", (params) =>
      this.stock.notify("workspace/didChangeWatchedFiles", params),
    );
    connection.onNotification(
      "log",
      ({ message }) => void this.client.sendNotification("window/logMessage", { type: 1, message }),
    );
    connection.listen();
    thread
      .on("error", () => {})
      .on("exit", () => {
        connection.dispose();
        this.worker = undefined;
      });
    for (const document of this.documents.values())
      void connection.sendNotification("buffer", { uri: document.uri, text: document.getText() });
    this.worker = { thread, connection };
    return connection;
  }
}

export function serve(): undefined {
  const client = createMessageConnection(process.stdin, process.stdout);
  let session: Session | undefined;
  let wasShutDown = false;
  const exit = (): void => {
    session?.stop();
    process.exit(wasShutDown ? 0 : 1);
  };
  client.onRequest(async (method, params, token) => {
    if (method === "initialize") {
      session = new Session(client, params as InitializeParams);
      return {
        ...((await session.stock.initialized()) as object),
        serverInfo: { name: "ts-dunder", version: packageVersion() },
      };
    }
    if (method !== "shutdown") return session?.request(method, params, token);
    wasShutDown = true;
    return null;
  });
  client.onNotification((method, params) =>
    method === "exit" ? exit() : session?.notify(method, params),
  );
  client.onClose(exit);
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, exit);
  client.listen();
}
