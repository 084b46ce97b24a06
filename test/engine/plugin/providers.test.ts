// Explicit providers. Each is a process of its own.
import { admin, banner, idpAdmin, MARK, settingsOf, simulator, usernames } from "../../support/fixtures";
import { provider, resource } from "../../support/programs";
import { realStack } from "../../support/stack";

/** A program whose resources all belong to one explicit provider. */
const through = (name, settings, resources) => () => {
  const opts = { provider: provider(name, settings) };
  for (const [resourceName, each] of Object.entries(resources))
    resource("plugin", resourceName, { ...each, opts: { ...each.opts, ...opts } });
};

const RESOURCES = { joe: admin("joe"), notice: banner("Keep out") };

test("a move to an explicit provider, new credentials and a new provider name write nothing", async () => {
  const { sim, stack } = await realStack();
  sim.addAdmin({ username: "svc", password: `${MARK}-svc`, access: ["administrator"] });
  await stack.succeeds("up", RESOURCES);
  sim.clearLog();
  const asService = { ...settingsOf(sim), username: "svc", password: `${MARK}-svc` };
  for (const [name, settings] of [
    ["east", settingsOf(sim)],
    ["east", asService],
    ["renamed", asService],
  ]) {
    const { changes } = await stack.apply(through(name, settings, RESOURCES));
    expect([changes, sim.writes]).toEqual([{}, []]);
  }
});

test("state that names an earlier version is refreshed, upgraded and destroyed with only this one installed", async () => {
  const { sim, stack } = await realStack();
  const older = { joe: admin("joe", {}, { version: "0.2.0" }), notice: banner("Keep out", {}, { version: "0.2.0" }) };
  await stack.succeeds("up", older);
  sim.clearLog();
  expect([(await stack.succeeds("up", RESOURCES, { refresh: true })).changes, sim.writes]).toEqual([{}, []]);
  await stack.succeeds("up", older);
  await stack.destroy();
  expect(usernames(sim)).toEqual(["admin"]);
});

test("a provider that is pointed at another cluster changes nothing there, and --replace moves the resource", async () => {
  const { sim, stack } = await realStack();
  const west = await simulator();
  west.addAdmin({ username: "stranger" });
  await stack.succeeds("up", through("east", settingsOf(sim), { joe: admin("joe") }));
  const changed = { joe: admin("joe", { access: ["nodes"] }) };
  expect(await stack.fails("up", through("west", settingsOf(west), changed))).toContain("pulumi up --replace <urn>");
  expect(west.writes).toEqual([]);
  await stack.apply(stack.program, { replace: ["urn:pulumi:dev::test::element:index:ClusterAdmin::joe"] });
  expect([usernames(sim), usernames(west)]).toEqual([["admin"], ["admin", "joe", "stranger"]]);

  sim.addAdmin({ username: "other" });
  sim.clearLog();
  expect(await stack.fails("up", through("west", settingsOf(sim), {}))).toContain("is not the cluster");
  expect(sim.writes).toEqual([]);
});

test("a rename that crosses two providers loses nothing", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", through("first", settingsOf(sim), RESOURCES));
  sim.clearLog();
  const renamed = (opts) =>
    through("second", settingsOf(sim), { motd: banner("Keep out"), joseph: admin("joe", {}, opts) });
  expect(await stack.fails("up", renamed(), { continueOnError: true })).toContain('aliases: [{ name: "joe" }]');
  await stack.apply(renamed({ aliases: [{ name: "joe" }] }));
  expect([sim.writes, sim.banner.banner, stack.resource("notice")]).toEqual([[], "Keep out", undefined]);
});

test("a replacement that deletes through one provider creates through another that had listed the account", async () => {
  const { sim, stack } = await realStack();
  const program = (joe, joesProvider) => () => {
    const providers = { first: provider("first", settingsOf(sim)), second: provider("second", settingsOf(sim)) };
    resource("plugin", "ann", admin("ann", {}, { provider: providers.second }));
    resource("plugin", "joe", { ...joe, opts: { provider: providers[joesProvider] } });
  };
  await stack.succeeds("up", program(admin("joe"), "first"));
  await stack.succeeds("up", program(idpAdmin("joe"), "second"), { refresh: true });
  expect(sim.admin("joe").authMethod).toBe("Idp");
});

test("a provider's setting name outranks its own name, and a new one writes nothing", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", through("east", settingsOf(sim), RESOURCES));
  sim.clearLog();
  const { changes } = await stack.succeeds("up", through("east", { ...settingsOf(sim), name: "Paris" }, RESOURCES));
  expect([changes, sim.writes]).toEqual([{}, []]);
  sim.banner.enabled = false;
  expect((await stack.drift()).output).toContain(`The cluster is "Paris" at ${sim.endpoint}.`);
});

test("a provider's name that a preview does not know replaces nothing", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", through("east", settingsOf(sim), { joe: admin("joe") }));
  const { changes } = await stack.succeeds("preview", () => {
    const name = resource("plugin", "notice", banner("Keep out")).id;
    through("east", { ...settingsOf(sim), name }, { joe: admin("joe") })();
  });
  // The engine asks no provider whose inputs are unknown, and expects an update of its resources.
  expect(changes).toEqual({ notice: "create", joe: "update" });
});
