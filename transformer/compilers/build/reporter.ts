// The parts of tsc's output that its API does not write.
import { shownPath } from "../../util/paths.js";

export interface ErrorPlace {
  readonly fileName: string;
  /** The line, counted from 1. */
  readonly line: number;
}

const grey = (text: string): string => `\x1b[90m${text}\x1b[0m`;

export class Reporter {
  readonly pretty: boolean;

  constructor(private readonly options: Readonly<Record<string, unknown>>) {
    const { NO_COLOR, FORCE_COLOR } = process.env;
    this.pretty = Boolean(options.pretty ?? (!NO_COLOR && (FORCE_COLOR || process.stdout.isTTY)));
  }

  write(text: string): void {
    process.stdout.write(text);
  }

  /** A line of `--watch` or `-b`. */
  status(message: string): void {
    const time = new Date()
      .toLocaleTimeString("en-US", { timeZone: undefined })
      .replace("\u202f", " ");
    this.write(this.pretty ? `[${grey(time)}] ${message}\n\n` : `${time} - ${message}\n\n`);
  }

  watchStatus(message: string): void {
    const startsBuild = /^(?:Starting compilation|File change detected)/.test(message);
    if (startsBuild && !this.options.preserveWatchOutput) this.write("\x1b[2J\x1b[3J\x1b[H");
    else if (!startsBuild && !this.pretty) this.write("\n");
    this.status(message);
  }

  summary(count: number, places: readonly ErrorPlace[]): void {
    if (!this.pretty || count === 0) return;
    const byFile = new Map<string, ErrorPlace[]>();
    for (const place of places)
      byFile.set(place.fileName, [...(byFile.get(place.fileName) ?? []), place]);
    const reference = ({ fileName, line }: ErrorPlace): string =>
      shownPath(fileName) + grey(`:${line}`);
    const found = `\nFound ${count} error${count === 1 ? "" : "s"}`;
    if (byFile.size === 0) this.write(`${found}.\n\n`);
    else if (byFile.size === 1)
      this.write(
        `${found} in ${count === 1 ? "" : "the same file, starting at: "}${reference(places[0])}\n\n`,
      );
    else
      this.write(
        `${found} in ${byFile.size} files.\n\nErrors  Files\n${[...byFile.values()].map((errors) => `${String(errors.length).padStart(6)}  ${reference(errors[0])}\n`).join("")}`,
      );
  }
}
