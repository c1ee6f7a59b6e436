import { plugin } from "./plugin.js";
import type { WebpackStylePlugin } from "./types.js";

const dunder = plugin.webpack as WebpackStylePlugin;

export = dunder;
