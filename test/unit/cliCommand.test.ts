import { parseCommand } from "../../provider/hosts/terraform/cliCommand";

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
