// Any input or setting may be unknown in a plan, and turn out the same or different in the apply. Every command's output is
// searched for the CLI's complaints about the provider.
import fc from "fast-check";
import { mapValues } from "../../../provider/util/json";
import { byName, MARK, METADATA } from "../../support/fixtures";
import { admin, APPLY, ENCRYPTED_PLANS, PASSWORD, resource, terraformProject } from "../../support/hcl";

const ZERO = "terraform_data.late.output";
const lateSource = (round) => `resource "terraform_data" "late" {\n input = 0\n triggers_replace = ${round}\n}\n`;
const late = (value) => `[${value}][${ZERO}]`;
const text = (value) => JSON.stringify(value).replaceAll("%{", "%%{");

/** `«…»` marks a part of a value that may be unknown on its own. `‹›` marks the place where a text's known start ends. */
const WAYS = {
  known: (value) => value.replace(/[«»‹›]/g, ""),
  unknown: (value) => late(WAYS.known(value)),
  partlyUnknown: (value) =>
    value.replace(/«(.*?)»/g, (_, part) => `tostring(${late(part)})`).replace("‹›", `\${${late('""')}}`),
};

const LONG = "Authorised use only. ".repeat(12);

/** The values of each argument. Neighbours often mean the same, in another form. */
const CHOICES = {
  "cluster_admin.joe": {
    username: ['"joe"'],
    access: ['["read", «"clusterAdmin"»]', '["clusterAdmins", «"read"»]', '[«"nodes"»]'],
    attributes: [
      '{ a = «"x"», list = tolist(["p", "q"]) }',
      '{ a = «"x"», list = ["p", «"q"»] }',
      '{ a = «"y"», list = toset(["p"]) }',
    ],
    accept_eula: ["true"],
    auth_method: ['"Cluster"', "null"],
    password_wo: ["var.password"],
    password_wo_version: ["null", "1"],
    verify_password: ["true", "null", "false"],
    end_sessions: ["null", "true"],
  },
  "login_banner.notice": {
    banner: [`"\\ufeff${LONG}\\r\\n‹›End"`, `"${LONG}\\n‹›End\\n"`, '"Short‹›"'],
    enabled: ["true", "null", "false"],
  },
  "ldap_authentication.ldap": {
    server_uris: ['["ldaps://a", «"ldaps://b"»]', '["ldaps://b", «"ldaps://a"»]'],
    auth_type: ['"DirectBind"'],
    user_dn_template: ['"uid=%USERNAME%‹›"', '"cn=%USERNAME%‹›"'],
    search_bind_password_wo: ['""', "null", "var.password"],
    search_bind_password_wo_version: ["1", "2"],
    group_search_base_dn: ['""', "null", '"ou=groups‹›"'],
  },
  "idp_authentication.sso": {
    idp_name: ['"corp‹›"', '"other‹›"'],
    idp_metadata: [`\uFEFF${METADATA.replaceAll("\n", "\r\n")}‹›`, `${METADATA}‹›`, `${METADATA}<!-- New -->‹›`].map(
      text,
    ),
    enabled: ["false"],
  },
  "cluster_admin_allowlist.only": {
    usernames: ['["joe", «"ann"»]', '[«"joe"», «"joe"»]'],
    remove_unlisted: ["false", "true"],
  },
  "access_monitor.watch": {
    reviewed_until: ['"2026-01-01‹›"', '"2026-01-01T00:00:00Z‹›"', '"2026-01-02‹›"'],
    trusted_users: ['["admin"]', '["admin", «"backup"»]'],
  },
};

/** An unknown here would replace the account, so the guard refuses it. */
const REPLACING = ["username", "auth_method"];

function argumentsOf(choices, knownWeight = 1) {
  const argument = (values, name) => {
    if (REPLACING.includes(name)) return fc.constantFrom(...values);
    const known = { weight: knownWeight, arbitrary: fc.constant("known") };
    const way = fc.oneof(known, fc.constant("unknown"), fc.constant("partlyUnknown"));
    return fc.tuple(way, fc.constantFrom(...values)).map(([name, value]) => WAYS[name](value));
  };
  return fc.record(mapValues(choices, argument));
}

const roundOn = (sim) =>
  fc.record({
    resources: fc.record(mapValues(CHOICES, (choices) => argumentsOf(choices))),
    settings: argumentsOf(
      {
        endpoint: [sim.endpoint, byName(sim)].map(text),
        fingerprint: [text(sim.fingerprint)],
        username: ['"admin"'],
        timeout_seconds: ["30", "null"],
      },
      10,
    ),
    passwordChangesMeanwhile: fc.boolean(),
  });

const provider = (settings) => resource("", "", settings).replace(/^.*/, 'provider "element" {');

const { UNKNOWNS_SEED = 1, UNKNOWNS_ROUNDS = 8 } = process.env;

test.each([
  ["tofu", Number(UNKNOWNS_SEED)],
  ["terraform", Number(UNKNOWNS_SEED) + 1],
])(
  "under %s, whatever a plan does not know, its apply succeeds and settles (seed %d)",
  async (cli, seed) => {
    const { sim, project } = await terraformProject(cli);
    const rounds = fc.sample(roundOn(sim), { seed, numRuns: Number(UNKNOWNS_ROUNDS), unbiased: true });
    for (const [index, { resources, settings, passwordChangesMeanwhile }] of rounds.entries()) {
      const joe = resources["cluster_admin.joe"];
      const isOffline = Object.values(settings).some((value) => value.includes(ZERO));
      if (isOffline || !/^(true|null)$/.test(joe.verify_password))
        joe.password_wo_version = joe.password_wo_version.replace("null", "1");
      const blocks = Object.entries(resources).map(([address, args]) => resource(...address.split("."), args));
      const source = lateSource(index);
      await project.expect(0, "plan -out=saved", source + provider(settings) + blocks.join(""));
      const isVerified = joe.verify_password.includes("true") || joe.password_wo_version.includes("null");
      if (passwordChangesMeanwhile && isVerified && index > 0) sim.admin("joe").password = `${MARK}-theirs`;
      await project.expect(0, "apply saved");
      // An apply that has nothing else to do for the admin does not try its password.
      if (sim.admin("joe").password !== PASSWORD) await project.expect(0, "apply -auto-approve");
      await project.check(0);
    }
  },
  3_600_000,
);

test.each([
  ["in one run", "", [APPLY]],
  ["from a plan that the provider cannot read", ENCRYPTED_PLANS, ["plan -out=saved", "apply saved"]],
])("an unknown attribute beside a list may turn out unchanged, %s", async (_, settings, commands) => {
  const { sim, project } = await terraformProject();
  await project.expect(0, APPLY, settings + admin("joe", { attributes: '{ a = "x", list = ["p"] }' }));
  project.write(
    settings + lateSource(0) + admin("joe", { attributes: `{ a = ${late('"x"')}, list = tolist(["p"]) }` }),
  );
  for (const command of commands) await project.expect(0, command);
  await project.check(0);
  expect(sim.writes).toHaveLength(1);
});

test("a password that fails only at the apply is left for the next plan, when an unknown access turns out unchanged", async () => {
  const { sim, project } = await terraformProject();
  await project.expect(0, APPLY, admin("joe"));
  await project.expect(0, "plan -out=saved", lateSource(0) + admin("joe", { access: late('["read"]') }));
  sim.admin("joe").password = `${MARK}-theirs`;
  await project.expect(0, "apply saved");
  expect(sim.admin("joe").password).toBe(`${MARK}-theirs`);
  await project.apply();
  expect(sim.admin("joe").password).toBe(PASSWORD);
});
