import { parseCommand } from "../../provider/hosts/pulumi/cliCommand";

const PLAIN = { isDestroy: false, isTargeted: false, skipsPreview: false };

test.each([
  ["--non-interactive up --yes --stack destroy", {}, {}],
  ["up --target-dependents --exclude-protected", {}, {}],
  ["update -t urn", {}, { isTargeted: true }],
  ["up --exclude=urn", {}, { isTargeted: true }],
  ["up --target-replace urn", {}, { isTargeted: true }],
  ["up", { PULUMI_OPTION_TARGET: "urn" }, { isTargeted: true }],
  ["down --target urn", {}, { isDestroy: true, isTargeted: true }],
  ["-s import up -yf", {}, { skipsPreview: true }],
  ["up --skip-preview", {}, { skipsPreview: true }],
  ["up", { PULUMI_OPTION_SKIP_PREVIEW: "true" }, { skipsPreview: true }],
  ["watch", {}, { skipsPreview: true }],
  ["up --yes --diff", {}, {}],
  ["up --skip-preview --plan plan.json", {}, {}],
  ["import -f up --skip-preview", {}, {}],
])("%s with %j", (line, env, differences) => {
  expect(parseCommand(line.split(" "), env)).toEqual({ ...PLAIN, ...differences });
});

test("a launcher's arguments are no command", () => {
  expect(parseCommand(["/usr/bin/pulumi-resource-pulumi-nodejs", "127.0.0.1:1"], {})).toBeUndefined();
});
