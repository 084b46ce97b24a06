import { join } from "node:path";
import { parseCommand } from "../../provider/hosts/terraform/guard/cliCommand";
import { rejoinArguments } from "../../provider/hosts/terraform/guard/rejoinArguments";
import { folderWith } from "../support/folder";

test.each([
  ["-chdir=infra plan", {}, { name: "plan", refreshes: true }],
  ["apply --refresh=0", {}, { name: "apply", refreshes: false }],
  ["plan -out apply -var -refresh=false", {}, { name: "plan", refreshes: true }],
  ["plan", { TF_CLI_ARGS_plan: `-var 'a=b c' "-refresh=false"` }, { refreshes: false }],
  ["plan -refresh", { TF_CLI_ARGS: "-refresh=false" }, { refreshes: true }],
  ["apply", { TF_CLI_ARGS_plan: "-refresh=false" }, { refreshes: true }],
  ["apply -var target=1", {}, { isTargeted: false }],
  ["apply -target a.b", {}, { isTargeted: true }],
  ["plan", { TF_CLI_ARGS: "-exclude-file=list" }, { isTargeted: true }],
  ["plan -replace=a.b -replace c.d[0]", {}, { replacedTypes: ["a", "c"] }],
  ['plan -replace=module.site["x.y"].a.b["east.example.com"]', {}, { replacedTypes: ["a"] }],
  ["destroy -auto-approve", {}, { isDestroy: true }],
  ["plan -destroy", {}, { isDestroy: true }],
  ["apply -destroy=false destroy", { TF_CLI_ARGS: "-destroy" }, { isDestroy: false }],
  ["apply -var-file east.tfvars", {}, { savedPlan: undefined }],
  ["apply -lock-timeout 5s -no-color saved", {}, { savedPlan: "saved" }],
])("%s with %j", (line, env, expected) => {
  expect(parseCommand(line.split(" "), env)).toMatchObject(expected);
});

test.each([
  [["apply", "-var", "note=two words", "-auto-approve"]],
  [["apply", "-var=note=no -destroy here", "-refresh=false"]],
  [["apply", '-target=a.b["x y"]', "-var", "note=see @main.tf"]],
  [["apply", "-var", "note=two words", "@my plan"]],
  [["apply", "-var", "a=b", "@encrypted"]],
  [["apply", "-refresh=false", "a file that is gone"]],
  [["plan", "-var", "a=b c", "-destroy"]],
  [["-chdir=my test folder", "apply", "-auto-approve"]],
  [["-chdir=my plan", "apply", "@my plan"]],
  [["-chdir=my test folder", "validate"]],
])("%j means the same after ps has lost its quotes", (template) => {
  const folder = folderWith({ "my plan": "PK", encrypted: '{"encrypted_data":""}', "main.tf": "" });
  const args = template.map((arg) => arg.replace(/@(.*)/, (_, name) => join(folder, name)));
  expect(parseCommand(rejoinArguments(args.join(" ").split(" ")), {})).toEqual(parseCommand(args, {}));
});
