import type { Wording } from "../../client/wording";
import { SETTING_NAMES } from "../../cluster/settings/sources";
import { LOOKUPS, RESOURCES } from "../../resources";
import { hclString } from "./hclText";
import { secretNames, snakeCase, typeName } from "./names";

const REPLACE = "run `terraform apply -replace=<address>`";

export const WORDING: Wording = {
  apply: "`terraform apply`",
  repair: "`terraform apply`",
  refresh: "`terraform apply -refresh-only`",
  refreshAfresh: "`terraform apply -refresh-only`",
  scope: "workspace",
  importOption: "an import block",
  importOf: (id) => `an import block that has id = ${hclString(id)}`,
  replace: REPLACE,
  replaceDeletingFirst: REPLACE,
  keepGoing: "Other drift is repaired meanwhile.",
  saveSettings: "",
  saveLogin: "",
  pinCertificate: "Run `npx pulumi-netapp-element fingerprint` and pin the certificate.",
  moveResource: "",
  readState: "",
  setting: (name) => `the provider's ${snakeCase(name)}`,
  stalePassword: () => "",
  trust: () => "give that value to the provider as fingerprint, or give its CA as ca_certificate",
  move: () =>
    "use a new workspace, or first take the resources out of this one with `terraform state rm <address>`, which leaves them as they are on the old cluster",
};

/** The names that differ here. One of a single word is also an ordinary word, so it is not among them. */
const NAMES = new Map<string, string>([
  ...RESOURCES.flatMap(({ meta }) =>
    [...meta].map(([field, { secret }]) => [field, secret ? secretNames(field).value : snakeCase(field)] as const),
  ).filter(([field]) => /[A-Z]/.test(field)),
  ...[...SETTING_NAMES, ...LOOKUPS.flatMap(({ args }) => Object.keys(args.shape))].map(
    (name) => [name, snakeCase(name)] as const,
  ),
  ...RESOURCES.map(({ kind }) => [kind, typeName(kind)] as const),
  ["program", "configuration"],
]);

/** What the declarations and their rules say in the terms of other languages. */
const PHRASES: [RegExp, string][] = [
  [/(^|: |because )password(?= (is|must|cannot|ends|holds) )/g, "$1password_wo"],
  [/(?<=(?:set|write|Apply|\{) \w+): /g, " = "],
  [/`up`/g, WORDING.apply],
  [/, or in TypeScript read it with \w+\(\)| In a YAML list, put each name in quotes, or its commas split it\./g, ""],
  [/\w+\(\), or with fn::readFile in YAML/g, "file()"],
];

const QUOTED = /("(?:[^"\\]|\\.)*")/;

function translateWords(words: string): string {
  const rephrased = PHRASES.reduce((text, [phrase, ours]) => text.replace(phrase, ours), words);
  return rephrased.replace(/(?<![\w.-])[A-Za-z]+(?![\w-]|\.\w)/g, (word) => NAMES.get(word) ?? word);
}

/** Gives a message or a description Terraform's names. What stands in quotes is data, and stays as it is. */
export function translate(text: string): string {
  const parts = text.split(QUOTED);
  return parts
    .map((part, index) => (index % 2 === 0 ? translateWords(part) : part))
    .join("")
    .trim();
}
