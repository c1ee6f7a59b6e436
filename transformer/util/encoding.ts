import { isUtf8 } from "node:buffer";

function encodingOf(bytes: Uint8Array): "utf-16le" | "utf-16be" | "utf-8" {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  return bytes[0] === 0xfe && bytes[1] === 0xff ? "utf-16be" : "utf-8";
}

/** Decodes by the byte-order mark and drops it, as TypeScript does. */
export function decodeSource(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** A file's text, and the way back to its bytes. */
export interface Editable {
  readonly text: string;
  encode(text: string): Buffer;
}

/** Decodes a file so that whatever an edit leaves alone keeps its bytes, even in an unknown code page. */
export function decodeForEditing(bytes: Buffer): Editable {
  const encoding = encodingOf(bytes);
  const markLength = encoding !== "utf-8" ? 2 : bytes.toString("hex", 0, 3) === "efbbbf" ? 3 : 0;
  const [mark, body] = [bytes.subarray(0, markLength), bytes.subarray(markLength)];
  const inOrder = (units: Buffer): Buffer =>
    encoding === "utf-16be" ? Buffer.from(units).swap16() : units;
  // Latin-1 maps each byte to one character and back.
  const codec = encoding !== "utf-8" ? "utf16le" : isUtf8(body) ? "utf8" : "latin1";
  // What is added is JSON or JavaScript, in which an escape can stand for any character.
  const escaped = (text: string): string =>
    text.replace(
      /[\u0100-\uffff]/g,
      (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
  return {
    text: inOrder(body).toString(codec),
    encode: (text) =>
      Buffer.concat([mark, inOrder(Buffer.from(codec === "latin1" ? escaped(text) : text, codec))]),
  };
}
