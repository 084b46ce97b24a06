// Comparing LDAP distinguished names. RFC 4514 gives their syntax, and RFC 4517 and RFC 4518 say when two values match.
// No maintained library does both: @ldapjs/dn is archived, and ldapts builds names but does not parse them.

/** The other names of the attribute types that RFC 4514 lists. */
const TYPE_ALIASES = new Map(
  Object.entries({
    cn: ["commonname", "2.5.4.3"],
    c: ["countryname", "2.5.4.6"],
    l: ["localityname", "2.5.4.7"],
    st: ["stateorprovincename", "2.5.4.8"],
    street: ["streetaddress", "2.5.4.9"],
    o: ["organizationname", "2.5.4.10"],
    ou: ["organizationalunitname", "2.5.4.11"],
    uid: ["userid", "0.9.2342.19200300.100.1.1"],
    dc: ["domaincomponent", "0.9.2342.19200300.100.1.25"],
  }).flatMap(([type, aliases]) => aliases.map((alias) => [alias, type] as const)),
);

// One `type=value` and the separator after it. Spaces round the parts, a quoted value and a semicolon between parts are
// from RFC 2253, and directories still accept them.
const ATTRIBUTE = /\s*([a-z][\w-]*|(?:oid\.)?[\d.]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"\s*|((?:\\.|[^\\,;+])*))([,;+]|$)/isuy;

const unescapeValue = (value: string): string =>
  value.replace(/((?:\\[0-9a-f]{2})+)|\\(.)/gisu, (_, bytes?: string, character?: string) => {
    if (bytes === undefined) return character ?? "";
    const decoded = Buffer.from(bytes.replaceAll("\\", ""), "hex").toString();
    // Bytes that are not UTF-8 would all decode to U+FFFD, and so make different names equal.
    return decoded.includes("\uFFFD") ? bytes : decoded;
  });

// The round trip through upper case folds "ß" to "ss". It would also turn a dotless "ı" into "i", which LDAP does not.
const foldCase = (text: string): string => text.replace(/[^ı]+/gu, (part) => part.toUpperCase().toLowerCase());

/** A value as LDAP's caseIgnoreMatch compares it: in one Unicode form, without case, and without extra spaces. */
const comparable = (value: string): string =>
  foldCase(value.normalize("NFKC")).normalize("NFKC").replace(/\s+/g, " ").trim();

/** The parts of a name, each a sorted list of attributes. The result is `undefined` for text that is not a DN. */
function parse(name: string): string[][] | undefined {
  const parts: string[][] = [[]];
  for (ATTRIBUTE.lastIndex = 0; ;) {
    const match = ATTRIBUTE.exec(name);
    if (!match) return undefined;
    const [, written = "", quoted, plain = "", separator] = match;
    const type = written.toLowerCase().replace(/^oid\./, "");
    parts.at(-1)?.push(`${TYPE_ALIASES.get(type) ?? type}=${comparable(unescapeValue(quoted ?? plain))}`);
    if (separator === "") return parts.map((attributes) => attributes.sort());
    if (separator !== "+") parts.push([]);
  }
}

/**
 * Text that is equal for two names exactly when a directory takes them for the same entry. Element's UI writes `LDAP:`
 * before a name, and an LDAP admin may also be a plain login name.
 */
export function distinguishedNameKey(name: string): string {
  // Most names are plain, and need none of the slow work below.
  if (/^[\w.@-]+$/.test(name)) return JSON.stringify(name.toLowerCase());
  const bare = name.replace(/^\s*ldap:/i, "");
  return JSON.stringify(parse(bare) ?? comparable(bare));
}

export const sameDistinguishedName = (a: string, b: string): boolean =>
  distinguishedNameKey(a) === distinguishedNameKey(b);

/** Whether an entry lies somewhere under a base. */
export function isBelow(name: string, base: string): boolean {
  const [parts, baseParts] = [parse(name), parse(base)];
  if (!parts || !baseParts || parts.length <= baseParts.length) return false;
  return JSON.stringify(parts.slice(-baseParts.length)) === JSON.stringify(baseParts);
}
