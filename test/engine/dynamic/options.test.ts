// Resource options that Pulumi's dynamic host does not pass on by itself.
import * as pulumi from "@pulumi/pulumi";
import { ClusterAdmin, LdapAuthentication } from "pulumi-netapp-element";
import { admin, ldap, MARK, settingsOf } from "../../support/fixtures";
import { provider } from "../../support/programs";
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

test("replaceOnChanges gets a warning", async () => {
  const { stack } = await realStack();
  const { output } = await stack.succeeds("preview", { joe: admin("joe", {}, { replaceOnChanges: ["password"] }) });
  expect(output).toContain('warning: ClusterAdmin "joe": Pulumi ignores replaceOnChanges');
});

test("a parent's explicit provider gets a warning, unless the resource names its cluster", async () => {
  const { sim, stack } = await realStack();
  const { output } = await stack.succeeds("preview", () => {
    const east = provider("east", settingsOf(sim));
    const outer = new pulumi.ComponentResource("test:index:Site", "site", {}, { providers: [east] });
    const parent = new pulumi.ComponentResource("test:index:Team", "team", {}, { parent: outer });
    new ClusterAdmin("child", admin("child").args, { parent });
    new ClusterAdmin("placed", admin("placed", { connection: settingsOf(sim) }).args, { parent });
    new ClusterAdmin("plain", admin("plain").args);
  });
  const warned = [...output.matchAll(/"(\w+)": a dynamic resource ignores the element provider/g)];
  expect(new Set(warned.map(([, name]) => name))).toEqual(new Set(["child"]));
});
