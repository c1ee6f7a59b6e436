import type { ModuleStyle } from "../types.js";
import type { FileSites } from "./site.js";

export interface SourceInfo extends FileSites {
  readonly fileName: string;
  readonly text: string;
  readonly style: ModuleStyle;
}
