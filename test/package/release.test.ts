// The files of `npm run release`, as users get them: from a mirror or a server, on a machine that has no Node.
import { once } from "node:events";
import {
  appendFileSync,
  copyFileSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { tarGz, zip } from "../../dist/tools/release/archives";
import { variablesForMirror } from "../../dist/tools/terraformCli";
import { goPlatform } from "../../provider/util/platform";
import { version } from "../../package.json";
import { terminalEnv } from "../support/bareCli";
import { afterTest } from "../support/cleanUp";
import { BACKUP } from "../support/drift";
import { MARK, simulator, usernames } from "../support/fixtures";
import { folderWith } from "../support/folder";
import { admin, adopt, alias, APPLY, moved, PASSWORD, refused } from "../support/hcl";
import { envOf, exec, ROOT } from "../support/processes";
import { withoutNpmVariables } from "../support/repository";
import { CLIS, REQUIREMENTS, TerraformProject } from "../support/terraformProject";

jest.setTimeout(900_000);

const { os, arch } = goPlatform();
const ZIP = `terraform-provider-element_${version}_${os}_${arch}.zip`;
const MANIFEST = `terraform-provider-element_${version}_manifest.json`;
const PLUGIN = `pulumi-resource-element-v${version}-${os}-${arch}.tar.gz`;
const LISTS = [`pulumi-netapp-element_${version}_checksums.txt`, `terraform-provider-element_${version}_SHA256SUMS`];
const LICENCES = ["LICENSE", "NODE-LICENSE", "THIRD-PARTY-LICENSES"];

async function shell(commands, cwd, env) {
  const result = await exec("sh", ["-ec", commands], { cwd, env: { ...withoutNpmVariables(), ...env } });
  expect(result).toMatchObject({ code: 0 });
  return result.stdout;
}

let release;

beforeAll(async () => {
  release = mkdtempSync(join(tmpdir(), "element-release-test-"));
  await shell(`npm run release -- --out "${release}"`, ROOT);
});

afterAll(() => rmSync(release, { recursive: true, force: true }));

/** A PATH that has only this engine's folder. */
async function withoutNode(engine) {
  const env = { PATH: dirname(engine), NODE_OPTIONS: "" };
  expect(await exec("/bin/sh", ["-c", "command -v node"], { env })).toMatchObject({ stdout: "" });
  return env;
}

test("each archive holds one executable and the licences, and the lists have every file's checksum", async () => {
  const listed = await shell(`sha256sum --check ${LISTS.join(" ")}`, release);
  const files = [`pulumi-netapp-element-${version}.tgz`, PLUGIN, ZIP, MANIFEST];
  expect(listed).toBe(files.map((file) => `${file}: OK\n`).join(""));
  expect(readdirSync(release).sort()).toEqual([...files, ...LISTS].sort());
  expect(JSON.parse(readFileSync(join(release, MANIFEST), "utf8")).metadata.protocol_versions).toEqual(["6.0"]);

  const namesIn = async (command) => (await shell(command, release)).trim().split("\n");
  expect(await namesIn(`tar -tzf ${PLUGIN}`)).toEqual([...LICENCES, "pulumi-resource-element"]);
  expect(await namesIn(`python3 -m zipfile --list ${ZIP} | tail -n +2 | cut -d " " -f 1`)).toEqual([
    ...LICENCES,
    `terraform-provider-element_v${version}`,
  ]);
});

describe("the workflow's check", () => {
  const check = (folder) => exec(process.execPath, [join(ROOT, "dist", "tools", "release", "check.js"), folder]);
  const starts = (archive) => `The executable in ${archive} starts.\n`;

  test("starts each executable", async () => {
    expect(await check(release)).toEqual({ code: 0, stdout: starts(PLUGIN) + starts(ZIP), stderr: "" });
  });

  const script = (commands) => `#!/bin/sh\n${commands}\n`;
  const cutShort = () => readFileSync(process.execPath).subarray(0, 100_000);
  describe.each([
    [PLUGIN, tarGz, "pulumi-resource-element", ZIP],
    [ZIP, zip, `terraform-provider-element_v${version}`, PLUGIN],
  ])("fails on %s", (archive, pack, executable, other) => {
    test.each([
      ["is cut short", executable, cutShort, /It ended with SIG/],
      ["fails", executable, () => script("exit 3"), /It ended with 3\./],
      ["ends in silence", executable, () => script("exit 0"), /It printed "", which is no handshake/],
      ["prints other text", executable, () => script("echo Welcome; read line"), /It printed "Welcome\\n"/],
      ["has another name", "other", () => script("echo 1234"), /ENOENT/],
    ])("if its executable %s", async (_, name, content, reason) => {
      const folder = folderWith();
      mkdirSync(join(folder, "files"));
      writeFileSync(join(folder, "files", name), content(), { mode: 0o755 });
      writeFileSync(join(folder, archive), pack(join(folder, "files")));
      symlinkSync(join(release, other), join(folder, other));
      const { code, stdout, stderr } = await check(folder);
      expect([code, stdout]).toEqual([1, starts(other)]);
      expect(stderr).toContain(`The executable in ${archive} does not start.`);
      expect(stderr).toMatch(reason);
    });
  });
});

test("a second run gives the same bytes, in another time zone and under another umask", async () => {
  const folder = folderWith();
  await shell(`umask 027; npm --prefix "${ROOT}" run release -- --out release`, folder, { TZ: "Asia/Tokyo" });
  for (const list of LISTS)
    expect(readFileSync(join(folder, "release", list), "utf8")).toBe(readFileSync(join(release, list), "utf8"));
});

test.each(CLIS)("%s runs the zip from a filesystem mirror, with its guard and under a review", async (cli) => {
  const sim = await simulator();
  const mirror = folderWith();
  mkdirSync(join(mirror, "terraform.local", "local", "element"), { recursive: true });
  symlinkSync(join(release, ZIP), join(mirror, "terraform.local", "local", "element", ZIP));
  const project = new TerraformProject(cli, { ...envOf(sim), TF_VAR_password: PASSWORD });
  Object.assign(project.env, variablesForMirror(mirror, project.home), await withoutNode(project.cli));
  const providers = alias("a", sim) + alias("b", sim);
  project.write(`${REQUIREMENTS}${providers}variable "password" {\n  ephemeral = true\n}\n`, "providers.tf");
  await project.expect(0, "init");
  await project.apply(admin("old", { provider: "element.a" }));

  sim.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: 2, access: ["administrator"] });
  expect(await project.review([], ["plan", "-detailed-exitcode"])).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(/"joe" gained "administrator".* By "backup"/),
  });
  await project.expect(0, APPLY);

  // The two aliases are two processes, which must find each other through the CLI's.
  const renamed = admin("new", { provider: "element.b" });
  await refused({ sim, project }, renamed + adopt("cluster_admin.new", "joe"));
  await project.expect(0, APPLY, renamed + moved("cluster_admin.old", "cluster_admin.new"));
  await project.expect(0, APPLY, "");
  expect(usernames(sim)).toEqual(["admin"]);
});

async function serveRelease() {
  const server = createServer(({ url }, response) => {
    if (url === `/${PLUGIN}`) response.end(readFileSync(join(release, PLUGIN)));
    else response.writeHead(404).end();
  }).listen(0, "127.0.0.1");
  afterTest(() => server.close());
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

test("Pulumi downloads the plugin from a server and runs it, under an earlier version's number too", async () => {
  const sim = await simulator();
  const terminal = await terminalEnv();
  const pulumi = (await shell("command -v pulumi", ROOT, terminal)).trim();
  const env = { ...terminal, ...envOf(sim), ...(await withoutNode(pulumi)) };
  const cwd = folderWith({ "Pulumi.yaml": readFileSync(join(ROOT, "examples", "yaml", "Pulumi.yaml")) });
  async function run(line, code = 0) {
    const result = await exec(pulumi, [...line.split(" "), "--non-interactive"], { cwd, env });
    expect(result).toMatchObject({ code });
    return result.stdout + result.stderr;
  }
  await run(`plugin install resource element ${version} --server ${await serveRelease()}`);
  await run("stack init dev");
  await run(`config set --secret joePassword ${MARK}`);
  await run("up --yes");
  sim.callAs(BACKUP, "SetLoginBanner", { enabled: false });
  expect(await run("preview --refresh --expect-no-changes", 7)).toMatch(/the login banner was disabled\. By "backup"/);

  appendFileSync(join(cwd, "Pulumi.yaml"), "    options: { version: 0.3.0 }\n");
  expect(await run("preview", 1)).toContain("at version v0.3.0");
  await run(`plugin install resource element 0.3.0 --file ${join(release, PLUGIN)}`);
  await run("up --refresh --yes");
  expect(sim.banner.enabled).toBe(true);
  await run("destroy --yes");
  expect(usernames(sim)).toEqual(["admin"]);
});

test("the signing script lists the files of all platforms, and signs each list", async () => {
  const folder = folderWith();
  cpSync(release, folder, { recursive: true });
  const others = [ZIP, PLUGIN].map((name) => name.replace(os, "plan9"));
  for (const name of others) copyFileSync(join(release, MANIFEST), join(folder, name));
  const env = { GNUPGHOME: folderWith(), GPG_PASSPHRASE: "two words" };
  afterTest(() => exec("gpgconf", ["--kill", "gpg-agent"], { env }));
  const makeKey = 'gpg --batch --passphrase "$GPG_PASSPHRASE" --quick-generate-key release@example.com rsa2048';
  await shell(`${makeKey}; gpgconf --kill gpg-agent; sh tools/release/sign.sh "${folder}" ${version}`, ROOT, env);

  const checks = LISTS.map((list) => `gpg --verify ${list}.sig ${list}; sha256sum --check ${list}`);
  const signed = (await shell(checks.join(";"), folder, env)).match(/^\S+(?=: OK$)/gm);
  expect(signed.sort()).toEqual([...readdirSync(release).filter((name) => !LISTS.includes(name)), ...others].sort());
});

test("without a folder, the script says how to name one", async () => {
  expect(await exec(process.execPath, [join(ROOT, "dist", "tools", "release", "main.js")])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("npm run release -- --out FOLDER"),
  });
});
