const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ["fffe0000", "utf-32"],
  ["0000feff", "utf-32"],
  ["efbbbf", "utf-8"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

/** Characters that no text file has, and that a wrong guess at the encoding soon produces. */
const NOT_TEXT = /(?![\t\n\v\f\r])[\p{Cc}\p{Co}\p{Cn}]/u;

/** How much of a file's start decides whether it is UTF-16, and in which byte order. */
const SAMPLE_LENGTH = 100_000;

function decode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    // Streaming avoids a shortcut in some releases of Node that reads Windows-1252 as Latin-1, and loses € and “ ”.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

const asText = (text: string | undefined): string | undefined => (text && NOT_TEXT.test(text) ? undefined : text);

// Any bytes decode as Windows-1252, so the result has to look Western: no word made of accented letters alone, as
// other code pages give, and no UTF-8 sequence, as a file of mixed encodings has.
function asWindows1252(bytes: Buffer): string | undefined {
  const latin1 = bytes.toString("latin1");
  const foreign = /(?:(?!\xa0)[\x80-\xff]){4}|[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}/.test(latin1);
  return foreign ? undefined : asText(decode(bytes, "windows-1252"));
}

// With the right byte order, spaces, line ends and the letters of alphabetic scripts have low code points.
function asUtf16(bytes: Buffer): string | undefined {
  // Nearly all printable ASCII: this is 8-bit text with a stray byte, which would decode as Chinese.
  const start = bytes.toString("latin1", 0, SAMPLE_LENGTH);
  if (start.replace(/[^\t\n\r -~]/g, "").length > start.length * 0.85) return undefined;
  const score = (text = ""): number => text.slice(0, SAMPLE_LENGTH).match(/[\t-\u0fff]/g)?.length ?? 0;
  const [little, big] = [asText(decode(bytes, "utf-16le")), asText(decode(bytes, "utf-16be"))];
  if (score(little) === score(big)) return undefined;
  return score(little) > score(big) ? little : big;
}

function guess(bytes: Buffer): string | undefined {
  // eslint-disable-next-line no-control-regex -- these bytes are the high half of UTF-16 in alphabetic scripts
  if (/[\0-\x08\x0e-\x10]/.test(bytes.toString("latin1"))) return asUtf16(bytes);
  return decode(bytes, "utf-8") ?? asWindows1252(bytes);
}

/** The number of the line that has this offset. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let end = text.indexOf("\n"); end >= 0 && end < offset; end = text.indexOf("\n", end + 1)) line++;
  return line;
}

/** Says where the bytes stop being UTF-8 text, in words that can end a sentence about the file. */
export function firstFlaw(bytes: Buffer): string {
  const text = bytes.toString();
  const at = text.search(/[\0\uFFFD]/);
  if (at < 0) return "";
  const what = text[at] === "\0" ? "a NUL byte" : "a byte of another encoding";
  return `: line ${lineAt(text, at)} has ${what}`;
}

/** A replacement holds all of its matches in memory at once, so this one goes through the text in pieces. */
function withLineFeeds(text: string): string {
  if (!text.includes("\r")) return text;
  const pieces = text.match(/[^]{1,100000}(?:(?<=\r)\r{0,100}\n)?/g) ?? [];
  return pieces.map((piece) => piece.split(/(?<!\r)\r+\n|\r/).join("\n")).join("");
}

/**
 * Decodes text however an editor saved it: as UTF-8 or UTF-16, with or without a byte-order mark, or as Windows-1252.
 * Line ends come back as LF. The result is `undefined` for bytes that look like none of these.
 */
export function decodeText(bytes: Buffer): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([hex]) => bytes.toString("hex", 0, 4).startsWith(hex))?.[1];
  const text = marked ? decode(bytes, marked) : guess(bytes);
  // eslint-disable-next-line no-control-regex -- DOS tools end a file with Ctrl-Z
  return text && withLineFeeds(text.replace(/^\uFEFF+|\x1a$/g, ""));
}
