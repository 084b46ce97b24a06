/** Text from a file as it is sent to a cluster: without a byte-order mark, and with LF for CRLF and for CR. */
export const withUnixLineEnds = (text: string): string =>
  text.replace(/^\uFEFF+/, "").replace(/(?<!\r)\r+\n|\r/g, "\n");

/** Compares texts without their line ends, because no document says whether a cluster keeps those as they were sent. */
export function sameLines(a: string, b: string): boolean {
  const comparable = (text: string): string => withUnixLineEnds(text).replace(/(?<!\n)\n+$/, "");
  return comparable(a) === comparable(b);
}
