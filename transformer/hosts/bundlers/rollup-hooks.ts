// What Rollup, Rolldown and Vite share, typed here so that none of them need be installed.
import { dirname, resolve } from "node:path";
import { pathOfId } from "../../project/host-imports.js";
import type { HostResolver } from "../../project/workspace.js";
import { systemPath } from "../../util/paths.js";
import { type Bundle, STAND_IN } from "./bundle.js";
import { auditDeclarationsAtExit } from "./declarations.js";

type Resolve = (
  specifier: string,
  importer: string,
  options?: object,
) => Promise<{ id: string; external?: unknown } | null>;

export interface RollupContext {
  readonly resolve?: Resolve;
  warn(message: string): void;
  /** Only Vite's development server has a plugin container. */
  readonly environment?: { readonly pluginContainer?: { resolveId: Resolve } };
}

interface BuildContext extends RollupContext {
  readonly meta: { readonly watchMode: boolean };
  getModuleIds(): Iterable<string>;
  getModuleInfo(
    id: string,
  ): { readonly isExternal?: boolean; readonly code?: string | null } | null;
}

export function rollupResolver(context: RollupContext): HostResolver {
  return async ({ specifier, importer }) => {
    // While it scans, Vite gives a package's own file and not its pre-bundled copy.
    const container = context.environment?.pluginContainer;
    const found = await (container
      ? container.resolveId(specifier, importer, { scan: true })
      : context.resolve?.(specifier, systemPath(importer)));
    return found && !found.external ? found.id : undefined;
  };
}

export function rollupHooks(bundle: Bundle): object {
  return {
    async generateBundle(
      this: BuildContext,
      { dir, file }: { dir?: string; file?: string },
    ): Promise<void> {
      for (const id of this.getModuleIds()) {
        // By convention plugins skip an id that begins with a NUL, but a real file may stand behind it.
        const fileId = id.replace(/^\0/, "");
        const isHelper = id !== fileId && fileId !== pathOfId(fileId);
        const fileName = isHelper || STAND_IN.test(id) ? undefined : bundle.fileOf(fileId);
        if (
          !fileName ||
          bundle.seen.has(fileName) ||
          typeof this.getModuleInfo(id)?.code !== "string"
        )
          continue;
        const error = await bundle.bypassed(
          fileId,
          rollupResolver(this),
          "Import it by its plain path.",
        );
        if (error) throw error;
      }
      auditDeclarationsAtExit(bundle, resolve(dir ?? dirname(file ?? ".")));
    },
    closeBundle(this: BuildContext): void {
      if (!this.meta.watchMode) bundle.workspace.close();
    },
    closeWatcher: (): void => bundle.workspace.close(),
  };
}

/** Rollup would reuse a module whose own text is unchanged, though a type that it imports is not. */
export function rollupCacheHooks(bundle: Bundle): object {
  return {
    shouldTransformCachedModule: ({ id }: { id: string }) => (bundle.fileOf(id) ? true : null),
  };
}
