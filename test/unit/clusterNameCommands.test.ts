import { join } from "node:path";
import { parse } from "yaml";
import { version } from "../../package.json";
import { compileErrors } from "../support/compile";
import { simulator } from "../support/fixtures";
import { clustersFileOf, LOGIN } from "../support/fleet";
import { folderWith } from "../support/folder";
import { cli, envOf } from "../support/processes";

/** Runs commands on a clusters file that has these keys, each with the setting `name` that is given for it. */
async function fleetNamed(names) {
  const [sims, settings] = [{}, {}];
  for (const [key, name] of Object.entries(names)) [sims[key], settings[key]] = [await simulator(), { name }];
  const file = join(folderWith({ "clusters.json": clustersFileOf(sims, settings) }), "clusters.json");
  return (...args) => cli([...args, "--clusters", file], LOGIN);
}

const namesIn = ({ stdout }) => JSON.parse(stdout).clusters.map(({ name }) => name);

test("doctor and report call a cluster by its name, and add its key if that name is shared", async () => {
  const run = await fleetNamed({ east: "Paris", west: undefined, north: "west", a: "lab", b: "lab" });
  const names = ["Paris", "west", "west (north)", "lab (a)", "lab (b)"];
  expect(namesIn(await run("report", "--format", "json"))).toEqual(names);
  expect((await run("doctor")).stdout.match(/(?<=^Cluster ").*(?=")/gm)).toEqual(names);
});

test("a name that is refused is reported with its line", async () => {
  const run = await fleetNamed({ east: "x".repeat(101) });
  expect((await run("report")).stderr).toContain("line 5: clusters.east.name must have at most 100 characters.");
});

test("--name is for one cluster", async () => {
  const args = ["report", "--format", "json", "--name", "east"];
  expect(namesIn(await cli(args, envOf(await simulator())))).toEqual(["east"]);
  expect(await cli([...args, "--clusters", "clusters.json"])).toMatchObject({ code: 2 });
});

test("import writes each cluster's name, and starts the resources' names with its key", async () => {
  const run = await fleetNamed({ east: "Paris", west: undefined, "a b": undefined, ["x".repeat(101)]: undefined });
  const { stdout, stderr } = await run("import");
  expect(stdout.match(/(?<=connection: {\s+name: ")[^"]*/g)).toEqual(["Paris", "west", "a b"]);
  expect(stdout).toMatch(/name: "east",\n +connection: {\s+name: "Paris"/);
  expect(stderr).toContain('warning: "Paris": No password is declared');
  expect(compileErrors({ "imported.ts": stdout })).toBe("");

  const hcl = (await run("import", "--format", "hcl")).stdout;
  expect(hcl.match(/(?<=^ {2}name += ").*(?=")/gm)).toEqual(["Paris", "west", "a b"]);
  // A provider that is called "west" needs no setting to say so.
  const { eastProvider, westProvider, aBProvider } = parse((await run("import", "--format", "yaml")).stdout).resources;
  const names = [eastProvider, westProvider, aBProvider].map(({ properties }) => properties.name);
  expect(names).toEqual(["Paris", undefined, "a b"]);
  expect([eastProvider.options, westProvider.options]).toEqual([{ version }, undefined]);
});

test("import writes the name of one cluster, or says how to set it", async () => {
  const env = envOf(await simulator());
  const program = async (...args) => (await cli(["import", "--format", ...args], env)).stdout;
  expect(await program("hcl", "--name", "east")).toMatch(/provider "element" {\n +name += "east"/);
  expect(await program("hcl")).not.toMatch(/^ +name +=/m);
  expect(parse(await program("yaml", "--name", "east")).config["element:name"]).toEqual({ value: "east" });
  expect(await program("typescript", "--name", "east")).toContain("run: pulumi config set element:name -- 'east'\n");
});
