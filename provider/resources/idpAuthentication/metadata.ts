import type * as Xml from "@xmldom/xmldom";
import { sameLines, withUnixLineEnds } from "../../util/lineEnds";

const SAML_METADATA = "urn:oasis:names:tc:SAML:2.0:metadata";

/** One identity provider takes a few hundred. The parser's time grows with the square of the nesting. */
const MOST_TAGS = 5000;

/** The parser fetches nothing, and expands no entity that a document declares. */
function parse(text: string): Xml.Document | { line: number | undefined } {
  // Only the hosts check metadata. Their bundles hold the parser, and load it here on first use.
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- see above
  const { DOMParser, onWarningStopParsing, ParseError } = require("@xmldom/xmldom") as typeof Xml;
  try {
    return new DOMParser({ onError: onWarningStopParsing }).parseFromString(text.trim(), "text/xml");
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    // The parser's own message quotes the text, which the program may keep secret.
    return { line: (error.locator as { lineNumber?: number } | undefined)?.lineNumber };
  }
}

/** Why nobody could log in with this metadata, in words that follow the property's name. */
export function metadataProblem(text: string): string | undefined {
  if (!text.trimStart().startsWith("<")) return "does not look like XML. Use the identity provider's SAML metadata.";
  if (text.split("<", MOST_TAGS + 2).length > MOST_TAGS + 1) {
    return `has more than ${MOST_TAGS.toLocaleString("en")} tags, which is too many to check. Use the metadata of the one identity provider.`;
  }
  const document = parse(text);
  if ("line" in document) {
    const place = document.line ? ` near line ${document.line}` : "";
    return `is not well-formed XML${place}, or it uses an entity of its own. Download it again from the identity provider.`;
  }
  const has = (role: string): boolean => document.getElementsByTagNameNS(SAML_METADATA, role).length > 0;
  if (has("IDPSSODescriptor")) return undefined;
  const found = has("SPSSODescriptor") ? "describes a service provider, such as the cluster itself, and" : "describes";
  return `${found} no identity provider: it has no SAML IDPSSODescriptor. Nobody could log in with it. Use the identity provider's own metadata.`;
}

/** Metadata as it is sent. XML allows nothing before its declaration, and a template or a heredoc often puts a line there. */
export const tidyMetadata = (text: string): string => withUnixLineEnds(text).replace(/^\s+(?=<\?xml\s)/, "");

export const sameMetadata = (a: string, b: string): boolean => sameLines(tidyMetadata(a), tidyMetadata(b));
