/** How a file imports: `import`, `import x = require()`, `require()`, or not at all. */
export type ModuleStyle = "import" | "import-require" | "require" | "script";

import type { FileSites } from "./site.js";

export interface SourceInfo extends FileSites {
  readonly fileName: string;
  readonly text: string;
  readonly style: ModuleStyle;
}
