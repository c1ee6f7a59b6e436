import { plugin } from "./plugin.js";
import type { RollupStylePlugin } from "./types.js";

const dunder = plugin.vite as RollupStylePlugin;

export = dunder;
