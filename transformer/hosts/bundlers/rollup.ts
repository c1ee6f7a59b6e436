import { plugin } from "./plugin.js";
import type { RollupStylePlugin } from "./types.js";

const dunder = plugin.rollup as RollupStylePlugin;

export = dunder;
