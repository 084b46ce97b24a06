import { parseCommand } from "../../provider/hosts/pulumi/cliCommand";

test.each([
  ["--non-interactive up --yes --stack destroy", {}, { isDestroy: false, isTargeted: false }],
  ["up --target-dependents --exclude-protected", {}, { isDestroy: false, isTargeted: false }],
  ["update -t urn", {}, { isDestroy: false, isTargeted: true }],
  ["up --exclude=urn", {}, { isDestroy: false, isTargeted: true }],
  ["up --target-replace urn", {}, { isDestroy: false, isTargeted: true }],
  ["up", { PULUMI_OPTION_TARGET: "urn" }, { isDestroy: false, isTargeted: true }],
  ["down --target urn", {}, { isDestroy: true, isTargeted: true }],
  ["-s import up -yf", {}, { skipsPreview: true }],
  ["up --skip-preview", {}, { skipsPreview: true }],
  ["up", { PULUMI_OPTION_SKIP_PREVIEW: "true" }, { skipsPreview: true }],
  ["watch", {}, { skipsPreview: true }],
  ["up --yes --diff", {}, { skipsPreview: false }],
  ["up --skip-preview --plan plan.json", {}, { skipsPreview: false }],
  ["import -f up --skip-preview", {}, { skipsPreview: false }],
])("%s with %j", (line, env, expected) => {
  expect(parseCommand(line.split(" "), env)).toMatchObject(expected);
});

test("a launcher's arguments are no command", () => {
  expect(parseCommand(["/usr/bin/pulumi-resource-pulumi-nodejs", "127.0.0.1:1"], {})).toBeUndefined();
});
