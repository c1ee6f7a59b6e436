import { plugin } from "./plugin.js";
import type { RollupStylePlugin } from "./types.js";

const dunder = plugin.rolldown as RollupStylePlugin;

export = dunder;
