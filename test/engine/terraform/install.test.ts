import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../../package.json";
import { simulator } from "../../support/fixtures";
import { folderWith } from "../../support/folder";
import { banner } from "../../support/hcl";
import { cli, envOf, exec, ROOT } from "../../support/processes";
import { CLIS, REQUIREMENTS, TerraformProject } from "../../support/terraformProject";

test.each(CLIS)(
  "%s finds the provider with no configuration, and its lock file outlasts a new install",
  async (name) => {
    const sim = await simulator();
    const env = { ...envOf(sim), HOME: folderWith(), TF_CLI_CONFIG_FILE: "" };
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
