// What a refresh says of drift. driftAuthors.test.ts has the logs that could lead to the wrong author.
import { BACKUP, BY_BACKUP, diagnosticsOf, driftWarnings } from "../support/drift";
import {
  admin,
  allowlist,
  banner,
  BOTH_WAYS,
  calls,
  idp,
  idpAdmin,
  ldap,
  ldapOnCluster,
  MARK,
} from "../support/fixtures";
import { turnOn } from "../support/signOn";
import { FIELD } from "../support/spellings";
import { byEngine, storyStack } from "../support/stack";

test.each(BOTH_WAYS)(
  "each drifted resource gets one warning with its author, for one request, with %s",
  async (_, quirks) => {
    const { sim, stack } = await storyStack({ quirks });
    const names = ["joe", "ann", "gone", "remade", "calm"];
    await turnOn(stack, {
      ...Object.fromEntries(names.map((name) => [name, admin(name)])),
      owners: idpAdmin("group=owners", { access: ["administrator"] }),
      sso: idp({}, { dependsOn: ["owners"] }),
      notice: banner("Keep out"),
      ldap: ldap(),
      only: allowlist([...names, "group=owners"]),
    });
    expect(calls(sim, "ListEvents")).toEqual([]);

    const idOf = (name) => ({ clusterAdminID: sim.admin(name).clusterAdminID });
    const add = (username, password) =>
      sim.callAs(BACKUP, "AddClusterAdmin", { username, password, access: ["read"], acceptEula: true });
    sim.callAs(BACKUP, "ModifyClusterAdmin", {
      ...idOf("joe"),
      access: ["read", "administrator"],
      password: `${MARK}-theirs`,
    });
    sim.callAs(BACKUP, "ModifyClusterAdmin", { ...idOf("ann"), access: ["volumes"] });
    // Terraform's plan shows whatever is not write-only.
    const text = byEngine(MARK, "note");
    sim.callAs({ user: "admin", ip: "192.0.2.8" }, "ModifyClusterAdmin", {
      ...idOf("ann"),
      attributes: { [text]: text },
    });
    sim.callAs(BACKUP, "RemoveClusterAdmin", idOf("remade"));
    add("backdoor", `${MARK}-backdoor`);
    add("remade", `${MARK}-remade`);
    sim.callAs(BACKUP, "RemoveClusterAdmin", idOf("gone"));
    sim.callAs(BACKUP, "SetLoginBanner", { banner: "Welcome", enabled: false });
    sim.callAs(BACKUP, "EnableLdapAuthentication", { ...ldapOnCluster(), serverURIs: ["ldap://rogue.example.com"] });
    sim.callAs(BACKUP, "UpdateIdpConfiguration", { idpName: "corp", idpMetadata: "<Rogue/>" });

    expect(driftWarnings((await stack.drift({ runProgram: true })).output)).toEqual({
      joe: `it gained "administrator", and so has full control of the cluster. ${byEngine("It", `${BY_BACKUP} it`)} got a new password. ${BY_BACKUP}`,
      ann: `it gained "volumes". It lost "read". ${BY_BACKUP} It got other attributes. By "admin" from 192.0.2.8 at TIME.`,
      gone: `it was removed. ${BY_BACKUP}`,
      remade: `it was removed. It was added with "read". It now has the ID ${sim.admin("remade").clusterAdminID}. ${BY_BACKUP}`,
      notice: `the login banner was changed. The login banner was disabled. ${BY_BACKUP}`,
      ldap: `LDAP was changed in ${FIELD.serverUris}. ${BY_BACKUP}`,
      sso: `single sign-on was changed in ${FIELD.idpMetadata}. ${BY_BACKUP}`,
      only: `"backdoor" was added with "read", and is not on the allowlist. ${BY_BACKUP}`,
    });
    expect(calls(sim, "ListEvents")).toHaveLength(1);
  },
);

test("a log that the account may not read costs the author and nothing else, and is mentioned once", async () => {
  const { sim, stack } = await storyStack({}, { username: "svc" });
  sim.addAdmin({ username: "svc", password: sim.password, access: ["clusterAdmins"] });
  await stack.succeeds("up", { joe: admin("joe"), ann: admin("ann") });
  for (const name of ["joe", "ann"]) sim.admin(name).access = [];
  const { output } = await stack.succeeds("refresh");
  expect(driftWarnings(output)).toEqual({ joe: 'it lost "read".', ann: 'it lost "read".' });
  expect(diagnosticsOf(output).match(/Give that account the access read or reporting/g)).toHaveLength(1);
});

describe("drift is told again", () => {
  const program = (access) => ({ joe: admin("joe", { access }), notice: banner("Keep out") });
  const GAINED = `it gained "administrator", and so has full control of the cluster. It gained "nodes". ${BY_BACKUP}`;

  async function drifted() {
    const { sim, stack } = await storyStack();
    await stack.succeeds("up", program(["read"]));
    sim.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: 2, access: ["read", "administrator", "nodes"] });
    return { sim, stack };
  }

  test("after a saved refresh, even once the log has rolled over, for as much as the program does not accept", async () => {
    const { sim, stack } = await drifted();
    await stack.succeeds("refresh");
    sim.events.splice(0);
    expect(driftWarnings((await stack.drift({ runProgram: true })).output)).toEqual({ joe: GAINED });
    stack.program = program(["read", "nodes"]);
    expect(driftWarnings((await stack.drift()).output)).toEqual({ joe: GAINED.replace(' It gained "nodes".', "") });
    const accepted = program(["read", "nodes", "administrator"]);
    sim.clearLog();
    const { output } = await stack.apply(accepted, { refresh: true });
    expect([driftWarnings(output), sim.writes]).toEqual([{}, []]);
  });

  test.each(["error", "ignored"])("after a repair that ends in the fault %j, until one works", async (kind) => {
    const { sim, stack } = await drifted();
    sim.fail({ kind, name: "xRefused", method: "ModifyClusterAdmin" });
    await stack.fails("up", stack.program, { refresh: true });
    expect(driftWarnings((await stack.drift()).output)).toEqual({ joe: GAINED });
    await stack.succeeds("up", stack.program, { refresh: true });
    expect(driftWarnings((await stack.succeeds("preview", program(["volumes"]), { refresh: true })).output)).toEqual(
      {},
    );
  });
});

test("after a rename with an alias, a warning gives the new name", async () => {
  const { sim, stack } = await storyStack();
  await stack.succeeds("up", { first: admin("joe"), second: admin("ann") });
  const alias = (name) => ({ aliases: [{ name }] });
  await stack.succeeds("up", { joe: admin("joe", {}, alias("first")), ann: admin("ann", {}, alias("second")) });
  await stack.succeeds("refresh");
  sim.admin("joe").access = [];
  sim.removeAdmin("ann");
  expect(driftWarnings((await stack.drift()).output)).toEqual({ joe: 'it lost "read".', ann: "it was removed." });
});
