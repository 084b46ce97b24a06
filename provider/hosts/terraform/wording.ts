import type { Wording } from "../../client/wording";
import { RESOURCES } from "../../resources";
import { hclString } from "./hclText";
import { secretNames, snakeCase, typeName } from "./names";

const REPLACE = "run `terraform apply -replace=<address>`";

const SECRETS = new Set(RESOURCES.flatMap(({ fields, meta }) => fields.filter((field) => meta.get(field)?.secret)));

export const WORDING: Wording = {
  apply: "`terraform apply`",
  repair: "`terraform apply`",
  refresh: "`terraform apply -refresh-only`",
  refreshAt: () => "`terraform apply -refresh-only`",
  program: "configuration",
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
  field: (name) => (SECRETS.has(name) ? secretNames(name).value : snakeCase(name)),
  kind: typeName,
  assign: (name, value) => `${snakeCase(name)} = ${value}`,
  fileReader: () => "file()",
  otherEncodings: () => "",
  splitList: "",
  // The CLI converts every value to the type that the schema has.
  mistyped: () => ".",
  mistypedPassword: "",
  setting: (name) => `the provider's ${snakeCase(name)}`,
  staleSetting: () => "",
  trust: () => "give that value to the provider as fingerprint, or give its CA as ca_certificate",
  move: () =>
    "use a new workspace, or first take the resources out of this one with `terraform state rm <address>`, which leaves them as they are on the old cluster",
};
