/** Text is UTF-8, unless its first bytes are the byte-order mark of UTF-16. */
export function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}

/** UTF-16 without a mark can be valid UTF-8. It then has a NUL or another of these characters beside each letter. */
// eslint-disable-next-line no-control-regex -- see above
const NOT_TEXT = /[\0-\x08\x0e-\x10]/;

/** Makes a decoder for the text that starts with these bytes. It gives `undefined` for bytes in another encoding. */
export function decoderFor(start: Uint8Array): (bytes: Uint8Array, options?: { stream: true }) => string | undefined {
  const decoder = new TextDecoder(encodingOf(start), { fatal: true });
  return (bytes, options) => {
    try {
      const text = decoder.decode(bytes, options);
      return NOT_TEXT.test(text) ? undefined : text;
    } catch {
      return undefined;
    }
  };
}

/** Says where the bytes stop being text, in words that can end a sentence about the file. */
export function firstFlaw(bytes: Buffer): string {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  const at = text.search(/[\0\uFFFD]/);
  if (at < 0) return "";
  const what = text[at] === "\0" ? "a NUL byte" : "a byte of another encoding";
  return `: line ${text.slice(0, at).split("\n").length} has ${what}`;
}
