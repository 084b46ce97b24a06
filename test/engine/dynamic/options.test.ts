// Resource options that Pulumi's dynamic host does not pass on by itself.
import * as pulumi from "@pulumi/pulumi";
import { ClusterAdmin, LdapAuthentication } from "pulumi-netapp-element";
import { version } from "../../../package.json";
import { admin, ldap, MARK, settingsOf, simulator, usernames } from "../../support/fixtures";
import { sourceOf, upSeparately } from "../../support/separateProgram";
import { realStack } from "../../support/stack";

test("a transform that returns its props bares no password", async () => {
  const { sim, stack } = await realStack();
  const transforms = [({ props, opts }) => ({ props, opts })];
  const program = () => {
    new ClusterAdmin("joe", admin("joe", { connection: settingsOf(sim) }).args, { transforms });
    new LdapAuthentication("ldap", ldap().args, { transforms });
  };
  await stack.succeeds("preview", program, { diff: true });
  await stack.apply(program, { diff: true });
  expect([sim.admin("joe").password, stack.resource("joe").inputs.password]).toEqual([`${MARK}-joe`, "[secret]"]);
});

const addImport = ({ type, props, opts }) =>
  type.endsWith(":ClusterAdmin") ? { props, opts: { ...opts, import: "2" } } : undefined;

test.each([
  ["its own transformation", () => ({ transformations: [addImport] })],
  [
    "a parent's transformation",
    () => ({ parent: new pulumi.ComponentResource("test:index:Team", "team", {}, { transformations: [addImport] }) }),
  ],
  ["a transform", () => ({ transforms: [addImport] })],
])("an import option that is set by %s adopts the account", async (_, options) => {
  const { sim, stack } = await realStack();
  sim.addAdmin({ username: "joe", password: `${MARK}-joe` });
  await stack.apply(() => void new ClusterAdmin("joe", admin("joe").args, options()));
  expect([stack.resource("joe").id, sim.writes]).toEqual(["2", []]);
});

test.each([
  ["as an option", 'replaceOnChanges: ["password"]'],
  [
    "by a transform",
    'transforms: [({ props, opts }) => ({ props, opts: { ...opts, replaceOnChanges: ["password"] } })]',
  ],
])("replaceOnChanges that is set %s is refused, and --replace takes its place", async (_, opts) => {
  const { sim, stack } = await realStack();
  await stack.given({ joe: admin("joe") });
  const joe = admin("joe", { password: `${MARK}-new` }, { deleteBeforeReplace: true });
  const { code, output } = await upSeparately(stack, sourceOf("joe", joe, { opts }));
  expect(output).toMatch(/ClusterAdmin "joe": Pulumi ignores replaceOnChanges.*--replace/);
  expect([code === 0, sim.writes.length]).toEqual([false, 1]);
  await stack.succeeds("up", { joe }, { replace: ["joe"] });
  expect(sim.admin("joe")).toMatchObject({ clusterAdminID: 3, password: `${MARK}-new` });
});

test("a parent's explicit provider is refused, until the resource names its cluster", async () => {
  const { sim, stack } = await realStack();
  const east = await simulator();
  const program = (args) => `
    const providers = [new pulumi.ProviderResource("element", "east", {}, { version: "${version}" })];
    const outer = new pulumi.ComponentResource("test:index:Site", "site", {}, { providers });
    const parent = new pulumi.ComponentResource("test:index:Team", "team", {}, { parent: outer });
    ${sourceOf("joe", admin("joe", args), { opts: "parent" })}`;
  const { code, output } = await upSeparately(stack, program());
  expect(output).toMatch(/"joe": a dynamic resource cannot use .* Give it cluster or connection/);
  expect([code === 0, sim.requests]).toEqual([false, []]);
  expect(await upSeparately(stack, program({ connection: settingsOf(east) }))).toMatchObject({ code: 0 });
  expect([usernames(sim), usernames(east)]).toEqual([["admin"], ["admin", "joe"]]);
});
