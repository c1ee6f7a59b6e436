// Vue's and Svelte's plugins each break the chain of source maps from a plugin before them. These mend it, for the
// components that ts-dunder has changed.
import { pathOfId } from "../../project/host-imports.js";
import type { Bundle } from "./bundle.js";

// The library is loaded late, since only Vue needs it, and with `require`, since its CommonJS declarations do not
// parse.
const composed = (...maps: unknown[]): object => require("@jridgewell/remapping")(maps, () => null);

type Handler = (this: object, ...args: string[]) => unknown;

export interface VitePlugin {
  readonly name: string;
  readonly load?: { handler?: Handler };
  readonly transform?: { handler?: Handler };
}

export function mendComponentMaps(plugins: readonly VitePlugin[], bundle: Bundle): void {
  const mapOf = (id: string): unknown =>
    bundle.componentMaps.get(bundle.fileOf(pathOfId(id)) ?? "");

  // A script becomes a module of its own, whose map ends at the text that Vue was given.
  const vue = plugins.find(({ name }) => name === "vite:vue")?.load;
  const load = vue?.handler;
  if (load)
    vue.handler = function (id, ...rest): unknown {
      const loaded = load.call(this, id, ...rest) as { map?: { sources: string[] } } | undefined;
      const ours = loaded?.map?.sources.length === 1 && mapOf(id);
      return ours ? { ...loaded, map: { ...composed(loaded.map, ours) } } : loaded;
    };

  // Svelte applies the earlier maps itself, and then Vite applies them again.
  const svelte = plugins.find(({ name }) => name === "vite-plugin-svelte:compile")?.transform;
  const compile = svelte?.handler;
  if (compile)
    svelte.handler = function (code, id, ...rest): unknown {
      const withoutMaps = new Proxy(this, {
        get(context, name) {
          const member = Reflect.get(context, name);
          if (name === "getCombinedSourcemap") return () => undefined;
          return typeof member === "function" ? member.bind(context) : member;
        },
      });
      return compile.call(mapOf(id) ? withoutMaps : this, code, id, ...rest);
    };
}
