// The TypeScript that `import` writes for a fleet, and the end dates in each format.
import { parse } from "yaml";
import { compileErrors } from "../support/compile";
import { declaredBy } from "../support/declaredBy";
import { ldapOnCluster, MARK, METADATA, simulator } from "../support/fixtures";
import { clustersFileOf, fleet, HOSTILE_NAMES, LOGIN } from "../support/fleet";
import { cli, envOf } from "../support/processes";

const [FUTURE, PAST] = ["2999-01-01T00:00:00Z", "2020-01-01"];

function addSignOn(sim) {
  sim.ldap = ldapOnCluster();
  sim.addAdmin({ username: "cn=ops,dc=example", authMethod: "Ldap" });
  sim.addAdmin({ username: "email=bob@example.com", authMethod: "Idp", access: ["administrator"] });
  sim.callAs({ user: "admin" }, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: METADATA });
}

/** The order of an allowlist and that of dependencies mean nothing. */
function sorted(declared) {
  for (const { inputs, dependsOn } of Object.values(declared))
    for (const list of [dependsOn, inputs.usernames]) list?.sort();
  return declared;
}

test.each([[["--allowlist", "--monitor"]], [["--no-protect"]]])(
  "with %j, the tables declare what each cluster's own program does, whatever the names",
  async (flags) => {
    const sims = [];
    for (const name of ["__proto__", "constructor", '`${process.exit()}` "a"::%', "7"])
      sims.push([name, await simulator()]);
    const [first, second, third] = sims.map(([, sim]) => sim);
    for (const username of [...HOSTILE_NAMES, "__proto__", "backup", "j\uFFFDrg"])
      for (const sim of [first, third]) sim.addAdmin({ username, attributes: { [username]: [username, null, {}] } });
    second.addAdmin({ username: "backup", access: ["nodes"], attributes: { expiresAt: FUTURE } });
    for (const sim of [first, second]) addSignOn(sim);
    third.banner = { banner: HOSTILE_NAMES.join("\n"), enabled: true };
    const program = async (entries) => {
      const file = clustersFileOf(Object.fromEntries(entries));
      return (await cli(["import", "--clusters", "-", ...flags], LOGIN, file)).stdout;
    };

    const tables = await program(sims);
    const expected = {};
    for (const entry of sims) Object.assign(expected, declaredBy(await program([entry])));
    expect(Object.keys(expected)).toEqual(
      expect.arrayContaining(["__proto__/__proto__", "constructor/sso", "7/admin"]),
    );
    expect(tables).toContain("for (const cluster of clusters)");
    expect(sorted(declaredBy(tables))).toEqual(sorted(expected));
    expect(compileErrors({ "imported.ts": tables })).toBe("");

    // A line that is extended to another cluster adopts nothing there.
    const extended = tables.replace(/(username: "007",.*? on: \[)/, '$1"constructor", ');
    expect(declaredBy(extended)["constructor/007"]).toMatchObject({ kind: "ClusterAdmin", import: undefined });
  },
  120_000,
);

test("what is alike is written once, and a joiner or a password is an edit of one line", async () => {
  const { sims, east, west, north, run } = await fleet({ east: {}, west: {}, north: {} });
  east.addAdmin({ username: "backup", access: ["read", "volumes"] });
  for (const sim of Object.values(sims)) addSignOn(sim);
  west.addAdmin({ username: "backup", access: ["volumes", "read"] });
  north.addAdmin({ username: "backup", access: ["read"] });
  const { stdout } = await run(["import", "--allowlist", "--monitor"]);
  expect(stdout).toContain(`
  { username: "admin", access: ["administrator"], on: all, ids: { east: "1", west: "1", north: "1" }, protect: true },
  { username: "backup", access: ["read", "volumes"], on: ["east", "west"], ids: { east: "2", west: "4" }, protect: true },
  { username: "backup", access: ["read"], on: ["north"], ids: { north: "4" }, protect: true },
`);
  for (const once of ["idpMetadata:", "serverUris:", "cn=ops,dc=example"]) expect(stdout.split(once)).toHaveLength(2);

  const joiner = /^\/\/ +({ username.*)/m.exec(stdout)[1];
  const edited = stdout
    .replace("const admins: Admin[] = [", `$&\n${joiner}`)
    .replace('username: "backup",', `$& ${/password: new .*"\)/.exec(stdout)[0]},`);
  const declared = declaredBy(edited);
  for (const name of Object.keys(sims)) {
    expect(declared[`${name}/email=ann@example.com`]).toMatchObject({ import: undefined, protect: undefined });
    expect(declared[`${name}/nobody-else`].inputs.usernames).toContain("email=ann@example.com");
  }
  expect(declared["west/backup"].inputs.password).toBe("secret <key>");
  const errors = compileErrors({ "edited.ts": edited, "typo.ts": stdout.replace('on: ["north"]', 'on: ["nort"]') });
  expect(errors.trim().split("\n")).toEqual([expect.stringMatching(/^typo\.ts.*"nort"/)]);
}, 120_000);

describe("an end date", () => {
  async function program(format) {
    const sim = await simulator();
    const add = (username, attributes) =>
      sim.addAdmin({ username, password: MARK, access: ["administrator"], attributes });
    sim.admin("admin").attributes = { expiresAt: FUTURE };
    add("svc", { expiresAt: FUTURE });
    add("temp", { expiresAt: FUTURE, team: "a" });
    add("late", { expiresAt: PAST });
    add("vague", { expiresAt: "soon" });
    const env = { ...envOf(sim), ELEMENTSW_USERNAME: "svc", ELEMENTSW_PASSWORD: MARK };
    return (await cli(["import", "--format", format], env)).stdout;
  }

  test("is the input in TypeScript, unless the adoption would then remove the account or be refused", async () => {
    const source = await program("typescript");
    const admins = Object.values(declaredBy(source)).filter(({ kind }) => kind === "ClusterAdmin");
    expect(admins.map(({ inputs }) => [inputs.username, inputs.expiresAt, inputs.attributes])).toEqual([
      ["admin", undefined, { expiresAt: FUTURE }],
      ["svc", undefined, { expiresAt: FUTURE }],
      ["temp", FUTURE, { team: "a" }],
      ["late", undefined, { expiresAt: PAST }],
      ["vague", undefined, { expiresAt: "soon" }],
    ]);
    expect(source.match(/(?<=\/\/ Its end date has passed.*\nnew ClusterAdmin\(")\w+/g)).toEqual(["late"]);
  });

  test("stays an attribute in YAML and HCL, with a comment that names the input", async () => {
    const yaml = await program("yaml");
    const { attributes, expiresAt } = parse(yaml).resources.temp.properties;
    expect([attributes, expiresAt]).toEqual([{ expiresAt: FUTURE, team: "a" }, undefined]);
    expect(yaml).toMatch(/# For the account to end.* the input expiresAt.*\n +temp:/);
    expect(await program("hcl")).toMatch(/# For the account to end.* the input expires_at.*\nresource "\w+" "temp"/);
  });
});
