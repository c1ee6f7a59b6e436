import { remapOutput } from "../../../core/text/source-maps.js";
import type { Features } from "./feature.js";

export const DIAGNOSTICS: Features = {
  getSemanticDiagnostics({ typescript, service, mapper }, fileName) {
    return [
      ...typescript.sortAndDeduplicateDiagnostics([
        ...mapper.merge(service.getSemanticDiagnostics(fileName), [fileName]),
        ...mapper.warnings([fileName]),
      ]),
    ];
  },

  getSuggestionDiagnostics({ service, mapper, positions }, fileName) {
    return service
      .getSuggestionDiagnostics(fileName)
      .filter(({ start }) => positions.isWritten(fileName, start))
      .map((diagnostic) => mapper.move(diagnostic));
  },

  // The editor asks for this when it compiles on save.
  getEmitOutput({ service, files }, fileName, ...rest) {
    const output = service.getEmitOutput(fileName, ...rest);
    return {
      ...output,
      outputFiles: output.outputFiles.map((file) => ({
        ...file,
        text: remapOutput(file.name, file.text, [files.get(fileName)]),
      })),
    };
  },
};
