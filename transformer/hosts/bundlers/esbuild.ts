import { plugin } from "./plugin.js";
import type { EsbuildPlugin } from "./types.js";

const dunder = plugin.esbuild as EsbuildPlugin;

export = dunder;
