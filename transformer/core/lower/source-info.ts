import type { FileSites } from "../sites/site.js";
import type { ModuleStyle } from "../types.js";

export interface SourceInfo extends FileSites {
  readonly fileName: string;
  readonly text: string;
  readonly style: ModuleStyle;
}
