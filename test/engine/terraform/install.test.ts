import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../../package.json";
import { simulator } from "../../support/fixtures";
import { folderWith } from "../../support/folder";
import { banner } from "../../support/hcl";
import { CLI, cli, envOf, exec, ROOT } from "../../support/processes";
import { CLIS, REQUIREMENTS, TerraformProject } from "../../support/terraformProject";

/** The variables of a user who has configured nothing but the files in this home folder. */
const homeWith = (files) => ({
  HOME: folderWith(files),
  TF_CLI_CONFIG_FILE: undefined,
  XDG_CONFIG_HOME: undefined,
  XDG_DATA_HOME: undefined,
});

test.each(CLIS)(
  "%s finds the provider with no configuration, and its lock file outlasts a new install",
  async (name) => {
    const sim = await simulator();
    const env = { ...envOf(sim), ...homeWith() };
    expect(await cli(["install-terraform"], env)).toMatchObject({ code: 0, stdout: expect.stringContaining(env.HOME) });
    const project = await TerraformProject.start(name, env, { "main.tf": REQUIREMENTS + banner("notice") });
    expect(project.read(".terraform.lock.hcl")).toContain(`"${version}"`);
    await cli(["install-terraform"], env);
    await project.expect(0, "init -lockfile=readonly");
    await project.apply();
    expect(sim.banner.banner).toBe("Keep out");

    project.env.PATH = folderWith();
    expect((await project.expect(1, "plan")).said).toContain("needs Node.js, and there is no node on the PATH");
  },
);

test.each(CLIS)("%s locks the provider for a team that has several platforms", async (name) => {
  const env = homeWith();
  await cli(["install-terraform"], env);
  const project = await TerraformProject.start(name, env, { "main.tf": REQUIREMENTS });
  const platforms = ["linux_amd64", "linux_arm64", "darwin_amd64", "darwin_arm64"].map((each) => `-platform=${each}`);
  await project.expect(0, ["providers", "lock", `-fs-mirror=${env.HOME}/.terraform.d/plugins`, ...platforms]);
  expect(project.read(".terraform.lock.hcl").match(/"h1:/g)).toHaveLength(1);
});

test.each([
  ["its own data folder", (home) => ({ XDG_CONFIG_HOME: join(home, ".config"), XDG_DATA_HOME: join(home, "data") })],
  ["the usual data folder", (home) => ({ XDG_CONFIG_HOME: join(home, ".config") })],
])("OpenTofu keeps its logins in the XDG folder of a user who has %s", async (_, variablesFor) => {
  const credentials = JSON.stringify({ credentials: { "tofu.example.com": { token: "token" } } });
  const home = homeWith({ ".config/opentofu/credentials.tfrc.json": credentials });
  const env = { ...home, ...variablesFor(home.HOME) };
  expect(await cli(["install-terraform"], env)).toMatchObject({ code: 0 });
  const tofu = await TerraformProject.start("tofu", env, { "main.tf": REQUIREMENTS });
  expect((await tofu.expect(0, "logout tofu.example.com")).output).toContain(
    join(".config", "opentofu", "credentials"),
  );
  await TerraformProject.start("terraform", env, { "main.tf": REQUIREMENTS });
});

test("on Windows it installs nothing, and names the release's zip", async () => {
  const env = homeWith({ "windows.js": 'Object.defineProperty(process, "platform", { value: "win32" });' });
  const refused = await exec(process.execPath, ["--require", join(env.HOME, "windows.js"), CLI, "install-terraform"], {
    env,
  });
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining(`element_${version}_windows_`) });
  expect(readdirSync(env.HOME)).toEqual(["windows.js"]);
});

test("a folder that cannot be written to gets a clear error", async () => {
  const file = join(folderWith({ file: "" }), "file");
  expect(await cli(["install-terraform", "--dir", file])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Check that you may write there"),
  });
});

test("a build in another folder gives the same bytes", async () => {
  const copy = folderWith();
  for (const path of ["provider", "dist/provider", "dist/tools", "package.json", "tsconfig.json", "LICENSE"])
    cpSync(join(ROOT, path), join(copy, path), { recursive: true });
  const filter = (path) =>
    !/node_modules\/(\.|@pulumi|@swc|@?jest|typescript|playwright|pulumi-netapp-element|@microsoft|@opentelemetry)/.test(
      path,
    );
  cpSync(join(ROOT, "node_modules"), join(copy, "node_modules"), { recursive: true, filter });
  symlinkSync(copy, join(copy, "node_modules", "pulumi-netapp-element"));
  const built = await exec(
    process.execPath,
    ["-e", 'require("./dist/tools/bundle").bundleTerraform(`${process.cwd()}/out`)'],
    { cwd: copy },
  );
  expect(built).toMatchObject({ code: 0 });
  const filesIn = (folder) =>
    readdirSync(folder).map((name) => [
      name,
      createHash("sha256")
        .update(readFileSync(join(folder, name)))
        .digest("hex"),
    ]);
  expect(filesIn(join(copy, "out"))).toEqual(filesIn(join(ROOT, "dist", "terraform")));
});
