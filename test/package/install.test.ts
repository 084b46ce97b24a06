import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { pulumiCli } from "../../dist/tools/pulumiCli";
import { files, peerDependencies, version } from "../../package.json";
import { folderWith } from "../support/folder";
import { exec, ROOT } from "../support/processes";
import { repositoryCopy, withoutNpmVariables } from "../support/repository";

jest.setTimeout(900_000);

const OLDEST = peerDependencies["@pulumi/pulumi"].slice(1);
const LOCKED = require.resolve("@pulumi/pulumi/package.json");
const pulumi = `@pulumi/pulumi@${JSON.parse(readFileSync(LOCKED, "utf8")).version}`;

const env = withoutNpmVariables();

async function run(cwd, file, ...args) {
  const result = await exec(file, args, {
    cwd,
    env: { ...env, PATH: `${join(cwd, "node_modules", ".bin")}:${process.env.PATH}` },
  });
  if (result.code !== 0) throw new Error(`${file} ${args.join(" ")} failed:\n${result.stdout}\n${result.stderr}`);
  return result.stdout + result.stderr;
}

let scratch, tarball, packed;

beforeAll(async () => {
  scratch = mkdtempSync(join(tmpdir(), "element-pack-"));
  const { stdout } = await exec("npm", ["pack", "--json", "--pack-destination", scratch], { cwd: ROOT });
  [packed] = Object.values(JSON.parse(stdout));
  tarball = join(scratch, packed.filename);
  const { command } = await pulumiCli();
  env.PULUMI_ROOT = isAbsolute(command) ? dirname(dirname(command)) : "";
  env.PULUMI_SKIP_UPDATE_CHECK = "true";
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function project() {
  const folder = folderWith({ "package.json": '{ "name": "consumer", "private": true }' });
  cpSync(join(__dirname, "consumer"), folder, { recursive: true });
  return folder;
}

const install = (folder, ...packages) => run(folder, "npm", "install", "--prefer-offline", ...packages);

test("the tarball holds the build, the manual and the examples, and passes publint and Are The Types Wrong", async () => {
  const wanted =
    /^(package\.json|README\.md|CHANGELOG\.md|LICENSE|dist\/(sdk|provider|simulator|cli)\/[\w/]+\.(js|bundle\.js|d\.ts)|dist\/(plugin|terraform)\/((start|plugin|provider)\.cjs|LICENSE|THIRD-PARTY-LICENSES))$/;
  const others = packed.files.map(({ path }) => path).filter((path) => !wanted.test(path));
  const manual = await run(ROOT, "git", "ls-files", "--cached", "--others", "--exclude-standard", "docs", "examples");
  expect(others.sort()).toEqual(manual.trim().split("\n").sort());
  expect(await run(ROOT, "publint", "run", tarball, "--strict")).toContain("All good");
  expect(await run(ROOT, "attw", tarball)).toContain("No problems found");
});

test("what a run of an example leaves behind is not packed", async () => {
  const left = ["Pulumi.dev.yaml", "terraform.tfstate", "terraform.tfvars", ".env", "node_modules/a/index.ts"];
  const folder = folderWith({ "package.json": JSON.stringify({ name: "copy", version, files }) });
  for (const file of ["main.tf", ...left]) cpSync(__filename, join(folder, "examples", "one", file));
  const { stdout } = await exec("npm", ["pack", "--json", "--dry-run"], { cwd: folder, env });
  const [listing] = Object.values(JSON.parse(stdout));
  expect(listing.files.map(({ path }) => path).sort()).toEqual(["examples/one/main.tf", "package.json"]);
});

test("from the tarball with npm: TypeScript as Pulumi loads it, the command line, and jest with no configuration", async () => {
  const folder = project();
  await install(folder, tarball, pulumi, "typescript@5", "@types/node@20", "jest@30");
  expect(await run(folder, "node", "typescript.cjs")).toContain("Done on Node");
  expect(await run(folder, "pulumi-netapp-element", "--version")).toBe(`${version}\n`);
  expect(await run(folder, "jest")).toMatch(/Tests: +2 passed/);
});

test("from the tarball with pnpm, in an ES module", async () => {
  const [folder, tools] = [project(), project()];
  await install(tools, "pnpm@10");
  await run(folder, join(tools, "node_modules", ".bin", "pnpm"), "add", tarball, pulumi);
  expect(await run(folder, "node", "module.mjs")).toContain("Done on Node");
});

test("from a git URL, in CommonJS, on Node 20 with the oldest Pulumi SDK allowed", async () => {
  const [folder, repository] = [project(), await repositoryCopy()];
  await install(folder, `git+file://${repository}`, `@pulumi/pulumi@${OLDEST}`, "node@20.19.0");
  expect(await run(folder, "node", "commonjs.cjs")).toContain(`Done on Node v20.19.0 with Pulumi SDK ${OLDEST}`);
});

test("on Node 24 with the newest Pulumi SDK", async () => {
  const folder = project();
  const newest = (await run(folder, "npm", "view", "@pulumi/pulumi", "dist-tags.latest")).trim();
  await run(folder, "npm", "install", tarball, `@pulumi/pulumi@${newest}`, "node@24");
  expect(await run(folder, "node", "module.mjs")).toMatch(
    new RegExp(`Done on Node v24\\.\\S+ with Pulumi SDK ${newest}`),
  );
});
