import { readdirSync } from "node:fs";
import { join } from "node:path";
import { folderWith } from "../support/folder";
import { CLI, cli, exec, ROOT } from "../support/processes";

/** Runs `install-plugin` for a user whose entry in the user database is what this function body gives. */
function install(userInfo, HOME) {
  const preload = join(folderWith({ "user.js": `require("node:os").userInfo = () => { ${userInfo} };` }), "user.js");
  return exec(process.execPath, ["--require", preload, CLI, "install-plugin"], { env: { HOME, PULUMI_HOME: "" } });
}

test("the plugin goes where Pulumi looks, which is HOME only for a user who is not in the user database", async () => {
  const [account, home] = [folderWith(), folderWith()];
  expect(await install(`return { homedir: ${JSON.stringify(account)} };`, home)).toMatchObject({ code: 0 });
  expect([readdirSync(account), readdirSync(home)]).toEqual([[".pulumi"], []]);
  expect(await install("throw new Error();", home)).toMatchObject({ code: 0 });
  expect(readdirSync(home)).toEqual([".pulumi"]);
});

test("the plugin is installed under every version that has had a plugin", async () => {
  const home = folderWith();
  await cli(["install-plugin"], { PULUMI_HOME: home });
  const released = readdirSync(join(ROOT, "test", "fixtures")).flatMap(
    (file) => /^state-plugin-(\d.*)\.json$/.exec(file)?.[1] ?? [],
  );
  expect(readdirSync(join(home, "plugins"))).toEqual(released.map((version) => `resource-element-v${version}`));
});
