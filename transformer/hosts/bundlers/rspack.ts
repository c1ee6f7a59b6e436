import { plugin } from "./plugin.js";
import type { WebpackStylePlugin } from "./types.js";

const dunder = plugin.rspack as WebpackStylePlugin;

export = dunder;
