import { parseCommand } from "../../provider/hosts/pulumi/cliCommand";

test.each([
  ["--non-interactive up --yes --stack destroy", {}, { isDestroy: false, isTargeted: false }],
  ["up --target-dependents --exclude-protected", {}, { isDestroy: false, isTargeted: false }],
  ["update -t urn", {}, { isDestroy: false, isTargeted: true }],
  ["up --exclude=urn", {}, { isDestroy: false, isTargeted: true }],
  ["up --target-replace urn", {}, { isDestroy: false, isTargeted: true }],
  ["up", { PULUMI_OPTION_TARGET: "urn" }, { isDestroy: false, isTargeted: true }],
  ["down --target urn", {}, { isDestroy: true, isTargeted: true }],
  ["/usr/bin/pulumi-resource-pulumi-nodejs 127.0.0.1:1", {}, undefined],
])("%s with %j", (line, env, expected) => {
  expect(parseCommand(line.split(" "), env)).toEqual(expected);
});
