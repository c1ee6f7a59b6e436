import { type Import, pathOfId } from "../../project/host-imports.js";
import type { ResultCache } from "../../project/result-cache.js";
import type { HostResolver, Workspace } from "../../project/workspace.js";
import { normalizePath } from "../../util/paths.js";

function pathOf(id: string | undefined): string | undefined {
  return id && normalizePath(pathOfId(id));
}

/** Results that depend on the host's own resolver. A stored one holds only if the host resolves as it did then. */
export class HostResults {
  private confirmed: Promise<void> | undefined;

  constructor(
    private readonly workspace: Workspace,
    readonly cache: ResultCache,
  ) {}

  async remember<Value>(
    fileName: string,
    resolveImport: HostResolver,
    request: unknown,
    work: () => Value,
  ): Promise<Value> {
    const { cache } = this;
    const resolve: HostResolver = (each) => resolveImport(each).catch(() => undefined);
    this.confirmed ??= Promise.all(cache.storedAnswers.map(resolve)).then((ids) =>
      this.confirm(ids),
    );
    await this.confirmed;
    const found = cache.recall<Value>(fileName, request);
    if (found) return found.value;
    await this.workspace.followImports(fileName, async (each) =>
      this.noted(each, await resolve(each)),
    );
    const value = work();
    cache.store(fileName, request, value);
    return value;
  }

  /** A synchronous `remember`. */
  rememberNow<Value>(
    fileName: string,
    resolve: (each: Import) => string | undefined,
    request: unknown,
    work: () => Value,
  ): Value {
    this.confirmed ??= Promise.resolve(this.confirm(this.cache.storedAnswers.map(resolve)));
    return this.cache.remember(fileName, request, () => {
      this.workspace.followImportsNow(fileName, (each) => this.noted(each, resolve(each)));
      return work();
    });
  }

  private confirm(ids: readonly (string | undefined)[]): void {
    const { cache } = this;
    if (cache.storedAnswers.some(({ path }, index) => path !== pathOf(ids[index])))
      cache.distrust();
  }

  private noted(each: Import, id: string | undefined): string | undefined {
    this.cache.note({ ...each, path: pathOf(id) });
    return id;
  }
}
