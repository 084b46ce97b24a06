// No command of ours prints what the runner of a CI job would act on.
import { runInNewContext } from "node:vm";
import { parse as parseCsv } from "csv-parse/sync";
import { parse as parseYaml } from "yaml";
import { selfSign } from "../../provider/util/certificate";
import { quote } from "../../provider/util/quote";
import { simulator } from "../support/fixtures";
import { COMMANDS, commandsIn, fleet } from "../support/fleet";
import { cli, envOf } from "../support/processes";

const BANNER = `Keep out\n${COMMANDS}\n`;
const ATTRIBUTES = { [COMMANDS]: COMMANDS };

function withoutCommands(result) {
  expect(commandsIn(`${result.stdout}\n${result.stderr}`)).toEqual([]);
  return result;
}

/** A cluster that has the commands in its name, and in an account, its attributes, its session, its log and its banner. */
async function hostileCluster() {
  const { [COMMANDS]: sim, run } = await fleet({ [COMMANDS]: {} });
  const account = { username: COMMANDS, password: "password", access: ["read"], attributes: ATTRIBUTES };
  sim.callAs({ user: COMMANDS }, "AddClusterAdmin", { ...account, acceptEula: true });
  sim.openSession(COMMANDS);
  sim.banner = { banner: BANNER, enabled: true };
  return { sim, run: async (...args) => withoutCommands(await run(args)) };
}

async function report(format) {
  const { run } = await hostileCluster();
  return (await run("report", "--format", format, "--attribute", COMMANDS)).stdout;
}

describe("report", () => {
  test("text has the name in quotes", async () => {
    expect(await report("text")).toContain(`local  ${quote(COMMANDS)}\n`);
  });

  test("text starts no line with a command where it cuts a long word", async () => {
    const { sim, run } = await hostileCluster();
    for (let length = 70; length <= 100; length++) sim.addAdmin({ username: `${"x".repeat(length)}::error::a` });
    const { stdout } = await run("report");
    expect(stdout).toContain(`${"x".repeat(70)}::error::a\n`);
    expect(stdout.split("\n").filter((line) => line.length > 100)).toEqual([]);
  });

  test("JSON has the very values", async () => {
    expect(JSON.parse(await report("json")).clusters).toMatchObject([
      { name: COMMANDS, admins: [{}, { username: COMMANDS, attributes: ATTRIBUTES }], banner: { banner: BANNER } },
    ]);
  });

  test("CSV has the names in quotes, as JSON would read them", async () => {
    const [, row] = parseCsv(await report("csv"), { bom: true, columns: true });
    const cells = [
      row.Cluster,
      row.Username,
      Object.entries(row).find(([header]) => header.startsWith("Attribute "))[1],
    ];
    expect(cells.map((cell) => JSON.parse(cell))).toEqual([COMMANDS, COMMANDS, COMMANDS]);
  });

  test("HTML has the very names, with entities", async () => {
    const page = (await report("html")).replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
    expect(page).toContain(`<h3 data-name>${COMMANDS} <small>`);
    expect(page.split(`<td><bdi>${COMMANDS}</bdi></td>`)).toHaveLength(3);
  });
});

describe("import", () => {
  const program = async (format) => (await (await hostileCluster()).run("import", "--format", format)).stdout;
  const declared = expect.arrayContaining([
    expect.objectContaining({ username: COMMANDS, attributes: ATTRIBUTES }),
    expect.objectContaining({ banner: BANNER }),
  ]);

  test("TypeScript has the very values", async () => {
    const inputs = [];
    function Resource(_, args) {
      inputs.push(args);
    }
    const source = (await program("typescript")).replace(/^import .*/gm, "");
    runInNewContext(source, { ClusterAdmin: Resource, LoginBanner: Resource });
    expect(inputs).toEqual(declared);
  });

  test("YAML has the very values", async () => {
    const { resources } = parseYaml(await program("yaml"));
    expect(Object.values(resources).map(({ properties }) => properties)).toEqual(declared);
  });

  test("HCL has the very name", async () => {
    const usernames = [...(await program("hcl")).matchAll(/^ +username += (".*")$/gm)];
    expect(usernames.map(([, text]) => JSON.parse(text))).toContain(COMMANDS);
  });

  test("the file for `pulumi import` names the account", async () => {
    const { sim } = await hostileCluster();
    const { stdout } = withoutCommands(await cli(["import", "--format", "pulumi"], envOf(sim)));
    expect(JSON.parse(stdout).resources).toContainEqual(expect.objectContaining({ id: "2" }));
  });
});

test.each(["doctor", "import", "report", "report --format json", "report --format csv", "report --format html"])(
  "%s prints a cluster's error as text",
  async (command) => {
    const { sim, run } = await hostileCluster();
    sim.fail({ kind: "error", name: "##[error]", message: COMMANDS, method: "ListClusterAdmins", times: Infinity });
    const { code, stdout, stderr } = await run(...command.split(" "));
    expect([code, stdout + stderr]).toEqual([1, expect.stringContaining("task.complete")]);
  },
);

test("fingerprint prints a certificate's subject as text", async () => {
  const { key, certificate } = selfSign({ commonName: COMMANDS, dnsName: "localhost", validDays: 1 });
  const sim = await simulator({ certificate: { key, cert: certificate.toString() } });
  const { stdout } = withoutCommands(await cli(["fingerprint", sim.endpoint]));
  expect(stdout).toContain(quote(`CN=${COMMANDS}`));
});

test("simulate prints a caller's name as text", async () => {
  const args = ["simulate", "--as", COMMANDS, "SetLoginBanner", '{"enabled": false}'];
  const { stdout } = withoutCommands(await cli(args, envOf(await simulator())));
  expect(stdout).toBe(`${quote(COMMANDS)} has called SetLoginBanner.\n`);
});

test.each([[[COMMANDS]], [["report", "--clusters", `missing\n${COMMANDS}`]], [["simulate", "--quirks", COMMANDS]]])(
  "the error for %j repeats what was typed as text",
  async (args) => {
    expect(withoutCommands(await cli(args)).stderr).toMatch(/^error: .*task\.complete/s);
  },
);
