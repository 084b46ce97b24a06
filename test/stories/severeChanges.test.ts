// A plan warns once of each severe change, and of nothing else.
import { diagnosticsOf } from "../support/drift";
import {
  admin,
  allowlist,
  banner,
  directoryAdmin,
  idp,
  idpAdmin,
  ldap,
  MARK,
  monitor,
  secret,
} from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { turnOn } from "../support/signOn";
import { FIELD, WARNING } from "../support/spellings";
import { byEngine, storyStack } from "../support/stack";

/** The warnings of a plan, with `HERE` for the cluster. */
async function warningsOf({ sim, stack }, program, options) {
  const { output } = await stack.succeeds("preview", program, options);
  const lines = diagnosticsOf(output).match(new RegExp(`(?<=^\\s*${WARNING} ).*`, "gm")) ?? [];
  return lines.map((line) => line.replace(sim.endpoint, "HERE")).sort();
}

const listing = (names, args) => allowlist(names, args, { dependsOn: names.filter((name) => name !== "guest") });

test("each severe change gets one warning, and the plan stays offline", async () => {
  const story = await storyStack();
  const ops = (access) => directoryAdmin("ops", { access }, { dependsOn: ["ldap"] });
  const watch = monitor({ trustedUsers: ["admin"] });
  await story.stack.given({ ldap: ldap(), ops: ops(["read"]), only: listing(["ops"]), watch });
  story.sim.clearLog();
  const program = {
    ldap: ldap({ userSearchBaseDn: "dc=example", groupSearchType: "NoGroups" }),
    ops: ops(["clusterAdmins", "nodes"]),
    root: admin("root", { access: ["administrator"] }),
    only: listing(["ops", "root", "guest"]),
    watch: monitor({ trustedUsers: ["admin", "backup"] }),
  };
  expect(await warningsOf(story, program)).toEqual([
    '"backup" is trusted by the monitor on HERE, and so its changes go unseen.',
    '"guest" is put on the allowlist on HERE, and so may have an account that no resource declares.',
    '"ops" gains "clusterAdmins" on HERE, and so can make an administrator.',
    '"root" is added with "administrator" on HERE, and so has full control of the cluster.',
    `LDAP is changed in ${FIELD.userSearchBaseDn}, ${FIELD.groupSearchType} on HERE.`,
  ]);
  expect(story.sim.requests).toEqual([]);
});

test("a joiner, a leaver, lesser access, attributes and the banner get no warning", async () => {
  const story = await storyStack();
  const ann = (access, attributes) => admin("ann", { access, attributes });
  await story.stack.given({
    ann: ann(["administrator"]),
    bob: admin("bob"),
    only: listing(["ann", "bob"]),
    notice: banner("x"),
  });
  const program = {
    ann: ann(["volumes"], { team: "db" }),
    joe: admin("joe"),
    only: listing(["ann", "joe"]),
    notice: banner("y"),
  };
  expect(await warningsOf(story, program)).toEqual([]);
});

pulumiOnly("Terraform cannot tell what the rest of a plan declares")(
  "a joiner gets no warning even if the allowlist is planned first",
  async () => {
    const story = await storyStack();
    await story.stack.given({ only: allowlist([]) });
    expect(await warningsOf(story, { only: allowlist(["joe"]), joe: admin("joe") })).toEqual([]);
  },
);

test("the repair of drift is no severe change, but a grant beside it is", async () => {
  const story = await storyStack();
  const program = (access) => ({ ann: admin("ann", { access }), bob: admin("bob", { access }) });
  await story.stack.given(program(["administrator"]));
  story.sim.admin("ann").access = ["read"];
  story.sim.removeAdmin("bob");
  const warnings = await warningsOf(story, program(["administrator", "supportAdmin"]), { refresh: true });
  expect(warnings.filter((line) => line.startsWith('"'))).toEqual([
    '"ann" gains "supportAdmin" on HERE, and so can open the support shell.',
    '"bob" gains "supportAdmin" on HERE, and so can open the support shell.',
  ]);
});

test("an apply that would undo a demotion which a refresh has saved says what it grants", async () => {
  const story = await storyStack();
  await story.stack.given({ ann: admin("ann", { access: ["administrator"] }) });
  story.sim.admin("ann").access = ["read"];
  await story.stack.succeeds("refresh");
  expect(await warningsOf(story)).toContain(
    '"ann" gains "administrator" on HERE, and so has full control of the cluster.',
  );
});

test("the plan that gives an administrator another username warns of the new account", async () => {
  const story = await storyStack();
  const named = (username) => ({ root: admin("root", { username, access: ["administrator"] }) });
  await story.stack.given(named("root"));
  expect(await warningsOf(story, named("boss"))).toEqual([
    '"boss" is added with "administrator" on HERE, and so has full control of the cluster.',
  ]);
});

test("the plan that replaces single sign-on warns of the new certificate", async () => {
  const story = await storyStack();
  const owners = idpAdmin("group=owners", { access: ["administrator"] });
  await turnOn(story.stack, { owners, sso: idp({}, { dependsOn: ["owners"], deleteBeforeReplace: true }) });
  const condition = byEngine("", "If -replace names this resource: ");
  expect(await warningsOf(story, story.stack.program, { replace: ["sso"] })).toContainEqual(
    expect.stringMatching(
      new RegExp(
        `^${condition}Single sign-on is enabled on HERE, .* a new SAML certificate, which the identity provider must load`,
      ),
    ),
  );
});

test("the plan that replaces the banner says nothing of single sign-on", async () => {
  const story = await storyStack();
  const owners = idpAdmin("group=owners", { access: ["administrator"] });
  await turnOn(story.stack, { owners, sso: idp({}, { dependsOn: ["owners"] }), notice: banner("x") });
  expect(await warningsOf(story, story.stack.program, { replace: ["notice"] })).toEqual([]);
});

pulumiOnly(BECAUSE.ofSecrets)("a warning names neither a secret username nor secret access", async () => {
  const story = await storyStack();
  const hidden = (access) => ({ joe: admin("joe", { username: secret(`${MARK}-name`), access: secret(access) }) });
  await story.stack.given(hidden(["read"]));
  expect(await warningsOf(story, hidden(["supportAdmin"]))).toEqual([
    'A secret account of ClusterAdmin "joe" gains secret access on HERE.',
  ]);
});
