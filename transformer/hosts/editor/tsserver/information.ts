// What the editor shows about the code at the caret: hover, completions, signatures, hints and colours.

import type ts from "typescript";
import { hoverOf, operatorAt } from "../shared/operator-sites.js";
import { toTextSpan } from "../shared/positions.js";
import type { Analysis } from "./editor-session.js";
import type { Features } from "./feature.js";

function within({ start, length }: ts.TextSpan, offset: number): boolean {
  return start <= offset && offset <= start + length;
}

/** A `{@link}` in documentation holds the place of its target. */
function withMovedLinks<
  Documented extends { documentation?: ts.SymbolDisplayPart[]; tags?: ts.JSDocTagInfo[] },
>({ positions }: Analysis, documented: Documented): Documented {
  const move = (part: ts.SymbolDisplayPart): ts.SymbolDisplayPart => {
    const { target } = part as Partial<ts.JSDocLinkDisplayPart>;
    return target
      ? ({ ...part, target: positions.place(target) } as ts.JSDocLinkDisplayPart)
      : part;
  };
  return {
    ...documented,
    documentation: documented.documentation?.map(move),
    tags: documented.tags?.map((tag) => ({ ...tag, text: tag.text?.map(move) })),
  };
}

export const INFORMATION: Features = {
  getQuickInfoAtPosition(analysis, fileName, position, ...rest) {
    const { service, positions } = analysis;
    const operator = operatorAt(analysis, fileName, position);
    if (operator) {
      const hover = hoverOf(analysis, operator);
      return (
        hover && {
          kind: analysis.typescript.ScriptElementKind.memberFunctionElement,
          kindModifiers: "",
          textSpan: toTextSpan(operator.site.at),
          displayParts: [{ kind: "text", text: hover.signatures }],
          documentation: hover.documentation ? [{ kind: "text", text: hover.documentation }] : [],
        }
      );
    }
    const info = service.getQuickInfoAtPosition(
      fileName,
      positions.token(fileName, position),
      ...rest,
    );
    const textSpan =
      info && positions.isWritten(fileName, info.textSpan.start)
        ? positions.span(fileName, info.textSpan)
        : undefined;
    return info && textSpan && within(textSpan, position)
      ? withMovedLinks(analysis, { ...info, textSpan })
      : undefined;
  },

  getCompletionsAtPosition(analysis, fileName, position, options, formatting) {
    const { typescript, stock, service, positions } = analysis;
    const withoutImports = {
      ...options,
      includeCompletionsForModuleExports: false,
      includeExternalModuleExports: false,
    };
    const typed = service.getCompletionsAtPosition(
      fileName,
      positions.caret(fileName, position),
      withoutImports,
      formatting,
    );
    const isStrings =
      typed?.entries.length &&
      typed.entries.every(({ kind }) => kind === typescript.ScriptElementKind.string);
    if (!typed || !(typed.isMemberCompletion || isStrings))
      return stock.getCompletionsAtPosition(fileName, position, options, formatting);
    return {
      ...typed,
      optionalReplacementSpan: positions.optionalSpan(fileName, typed.optionalReplacementSpan),
      entries: typed.entries.flatMap((entry) => {
        if (!entry.replacementSpan) return entry;
        const moved = positions.edits([
          {
            fileName,
            textChanges: [{ span: entry.replacementSpan, newText: entry.insertText ?? "" }],
          },
        ]);
        return moved ? { ...entry, replacementSpan: moved[0].textChanges[0].span } : [];
      }),
    };
  },

  getCompletionEntryDetails(analysis, fileName, position, name, formatting, source, ...rest) {
    const { stock, service, positions } = analysis;
    const typed = source
      ? undefined
      : service.getCompletionEntryDetails(
          fileName,
          positions.caret(fileName, position),
          name,
          formatting,
          source,
          ...rest,
        );
    return typed && !typed.codeActions
      ? withMovedLinks(analysis, typed)
      : stock.getCompletionEntryDetails(fileName, position, name, formatting, source, ...rest);
  },

  getSignatureHelpItems({ stock, service, positions }, fileName, position, options) {
    const [offset, ...around] = positions.signaturePlaces(fileName, position);
    const ask = (
      at: number,
      given?: ts.SignatureHelpItemsOptions,
    ): ts.SignatureHelpItems | undefined => {
      const help = service.getSignatureHelpItems(fileName, at, given);
      return help && positions.isWritten(fileName, help.applicableSpan.start - 1)
        ? { ...help, applicableSpan: positions.span(fileName, help.applicableSpan) }
        : undefined;
    };
    const help = ask(offset, options);
    if (help || around.length === 0 || !stock.getSignatureHelpItems(fileName, position, options))
      return help;

    return around.reduce<ts.SignatureHelpItems | undefined>(
      (found, start) => found ?? ask(start),
      undefined,
    );
  },

  provideInlayHints({ typescript, base, service, positions }, fileName, span, preferences) {
    return service
      .provideInlayHints(fileName, positions.covering(fileName, span), preferences)
      .flatMap((hint) => {
        const displayParts = hint.displayParts?.map((part) =>
          part.file && part.span && base.getSourceFile(part.file)
            ? { ...part, span: positions.span(part.file, part.span) }
            : { text: part.text },
        );
        const position = positions.hint(
          fileName,
          hint.position,
          hint.kind === typescript.InlayHintKind.Parameter,
        );
        return position !== undefined && within(span, position)
          ? { ...hint, displayParts, position }
          : [];
      });
  },

  getEncodedSemanticClassifications({ service, positions }, fileName, span, format) {
    const { spans, endOfLineState } = service.getEncodedSemanticClassifications(
      fileName,
      positions.covering(fileName, span),
      format,
    );
    const triples: number[][] = [];
    for (let index = 0; index < spans.length; index += 3) {
      const { start, length } = positions.span(fileName, {
        start: spans[index],
        length: spans[index + 1],
      });
      if (
        positions.isWritten(fileName, spans[index]) &&
        start + length >= span.start &&
        start <= span.start + span.length
      )
        triples.push([start, length, spans[index + 2]]);
    }
    return { spans: triples.sort((a, b) => a[0] - b[0]).flat(), endOfLineState };
  },
};
