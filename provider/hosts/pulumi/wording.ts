import type { Wording } from "../../client/wording";
import { quote, shellQuote } from "../../util/quote";

/** The addresses, with commas between them, to which resources may move from the clusters that they were made on. */
export const MOVE_TO = "PULUMI_ELEMENT_MOVE_TO";

const REPLACE = "run `pulumi up --replace <urn>`";
const OR_CA =
  "or give its CA as caCertificate. If you have done that already, the cause is saved config: a refresh and a destroy use the settings that the last `pulumi up` saved. Add --run-program, or first run `pulumi up` without --refresh";
const TRUST_CONNECTION =
  "set connection.fingerprint to it, or set connection.caCertificate to its CA. If you have done that already, the cause is the saved connection, which a refresh and a delete use. To save the new one, run `pulumi up` without --refresh";

/** The SDK's functions that read a field's value from a file. */
const READERS: Partial<Record<string, string>> = { banner: "readBannerFile", idpMetadata: "readIdpMetadataFile" };

function staleSetting(origin: string): string {
  if (origin.startsWith("element:") || origin.startsWith("the provider's")) {
    return " If you changed that setting since the last `pulumi up`, add --run-program. Without it, refresh and destroy use the settings that the last `pulumi up` saved. So does the delete of a provider's last resource: first run a `pulumi up` that still has it.";
  }
  if (!origin.startsWith("connection")) return "";
  return " Refresh and delete use the connection that is in the stack's state. To store a new one, run `pulumi up` without --refresh, on a program that still has this resource and gives it the new connection.";
}

/** For settings that come from the stack's config. */
export const CONFIG_WORDING: Wording = {
  apply: "`pulumi up`",
  repair: "`pulumi up --refresh`",
  refresh: "`pulumi refresh`",
  refreshAt: (address) => `\`${MOVE_TO}=${shellQuote(address)} pulumi refresh --run-program\``,
  program: "program",
  scope: "stack",
  importOption: "the import option",
  importOf: (id) => `the option { import: ${quote(id)} }`,
  replace: REPLACE,
  replaceDeletingFirst: `set the deleteBeforeReplace option, and ${REPLACE}`,
  keepGoing: "With --continue-on-error, `pulumi up` repairs other drift meanwhile.",
  saveSettings: "Then run `pulumi up` without --refresh to save the settings.",
  // A delete gets the saved settings if it is part of a destroy, or if no resource of its provider stays in the program.
  saveLogin: " Before a delete, save that login with a `pulumi up` that still has the resource.",
  pinCertificate: "Run `npx pulumi-netapp-element fingerprint` and pin the certificate.",
  moveResource: `If you gave the resource another provider or connection to move it, ${REPLACE}, which makes it there and deletes it from the old cluster.`,
  readState: "Put `pulumi` on the PATH, and check that `pulumi stack export` works in the project's folder.",
  field: (name) => name,
  kind: (kind) => kind,
  setting: (name) => `element:${name}`,
  assign: (name, value) => `${name}: ${value}`,
  fileReader: (field) => `${READERS[field] ?? "readFileSync"}(), or with fn::readFile in YAML`,
  otherEncodings: (field) => (READERS[field] ? `, or in TypeScript read it with ${READERS[field]}()` : ""),
  splitList: " In a YAML list, put each name in quotes, or its commas split it.",
  mistyped: (type) =>
    `, but YAML and config read it as a ${type}. Put it in quotes. If a YAML program takes it from config, pass it through fn::toJSON.`,
  mistypedPassword: ", but YAML and config read bare digits as a number. Put it in quotes, or set it with --secret",
  staleSetting,
  trust({ cluster, connection }, fingerprint) {
    if (connection != null) return TRUST_CONNECTION;
    const setting =
      typeof cluster === "string"
        ? `--path ${shellQuote(`element:clusters[${quote(cluster)}].fingerprint`)}`
        : "element:fingerprint";
    return `run \`pulumi config set ${setting} ${fingerprint}\`, ${OR_CA}`;
  },
  move: (address) =>
    `run \`${MOVE_TO}=${shellQuote(address)} pulumi up --refresh --run-program\`, which leaves the old cluster as it is`,
};

/** For settings that are an explicit provider's inputs. */
export const PROVIDER_WORDING: Wording = {
  ...CONFIG_WORDING,
  setting: (name) => `the provider's ${name}`,
  trust: ({ connection }) =>
    connection == null ? `give that value to the provider as fingerprint, ${OR_CA}` : TRUST_CONNECTION,
};
