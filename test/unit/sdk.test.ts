import * as pulumi from "@pulumi/pulumi";
import * as element from "pulumi-netapp-element";
import { attach } from "pulumi-netapp-element/provider";
import { BOTH_WAYS, ldap, MARK, settingsOf, simulator } from "../support/fixtures";
import { exec, ROOT } from "../support/processes";

const registered = {};
const valueOf = (output) => new Promise((resolve) => output.apply(resolve));

beforeEach(() =>
  pulumi.runtime.setMocks({
    newResource({ name, type, inputs }) {
      registered[name] = { type, inputs };
      return { id: "2", state: inputs };
    },
    call: () => ({}),
  }),
);

const joe = { username: "joe", password: MARK, access: ["read"], acceptEula: true };

test("passwords and connections are secret, though the program gives plain values", async () => {
  const admin = new element.ClusterAdmin("joe", { ...joe, connection: { endpoint: "sf" } });
  const settings = new element.LdapAuthentication("ldap", ldap().args);
  const outputs = [admin.password, admin.connection, settings.searchBindPassword, admin.username];
  expect(await Promise.all(outputs.map(pulumi.isSecret))).toEqual([true, true, true, false]);
  expect(registered.joe.type).toBe("pulumi-nodejs:dynamic/element:ClusterAdmin");
});

test("the stub in state only hands itself to the package, and that call is a stored format", async () => {
  await valueOf(new element.LoginBanner("notice", { banner: "x" }).id);
  const source = registered.notice.inputs.__provider;
  expect(source.length).toBeLessThan(1000);
  expect(source).not.toContain(ROOT);
  expect(source).not.toContain("//");

  const calls = [];
  const exported = {};
  new Function("exports", "require", source)(exported, (id) => ({ attach: (...args) => calls.push([id, ...args]) }));
  const stub = exported.handler();
  stub.configure("request");
  expect(calls).toEqual([["pulumi-netapp-element/provider", stub, "LoginBanner", "request"]]);
});

test("a kind of resource from a newer version fails, and is not taken for deleted", async () => {
  const stub = {};
  attach(stub, "FromTheFuture", { config: { get: () => undefined } });
  await expect(stub.delete("1", {})).rejects.toThrow("has no FromTheFuture");
});

test("input that is far too large is refused by name before Pulumi has to carry it", () => {
  const attributes = Array.from({ length: 10_000 }).reduce((inner) => ({ a: inner }), {});
  expect(() => new element.ClusterAdmin("deep", { ...joe, attributes })).toThrow(
    'ClusterAdmin "deep": attributes is nested more than 100',
  );
  expect(() => new element.LoginBanner("long", { banner: "x".repeat(1e8) })).toThrow(
    "banner holds more than 1,000,000",
  );
});

test("the SDK loads neither got nor zod, and the dynamic host loads got for its first request", async () => {
  const script = `
    const loaded = () => ["got", "zod"].filter((name) => Object.keys(require.cache).some((file) => file.includes("node_modules/" + name + "/")));
    // A bundled copy of got would not be in the cache, but any copy loads http2.
    const hasGot = () => process.moduleLoadList.includes("NativeModule http2");
    const provider = {};
    require("pulumi-netapp-element/provider").attach(provider, "LoginBanner", { config: { get: (key) => JSON.parse(process.argv[1])[key.slice("element:".length)] } });
    (async () => {
      const { inputs } = await provider.check({}, { banner: "x" });
      await provider.diff("id", { ...inputs, banner: "y", __cluster: {} }, inputs);
      const afterPreview = hasGot();
      await provider.create(inputs);
      const afterCreate = hasGot();
      require("pulumi-netapp-element");
      const afterSdk = loaded();
      require("zod");
      console.log(JSON.stringify({ afterPreview, afterCreate, afterSdk, control: loaded() }));
    })();`;
  const { stdout } = await exec(process.execPath, ["-e", script, JSON.stringify(settingsOf(await simulator()))], {
    cwd: ROOT,
  });
  expect(JSON.parse(stdout)).toEqual({
    afterPreview: false,
    afterCreate: true,
    afterSdk: [],
    control: ["zod"],
  });
});

describe("lookups", () => {
  test.each(BOTH_WAYS)("they read the cluster, with %s", async (_, quirks) => {
    const sim = await simulator({ quirks });
    sim.addAdmin({ username: "snmp", hidden: true });
    sim.addAdmin({ username: "svc", password: MARK, access: ["administrator"] });
    sim.banner = { banner: "Hi", enabled: true };
    const connection = { ...settingsOf(sim), username: "svc", password: MARK };
    const ids = async (args) => (await element.getClusterAdmins(args)).clusterAdmins.map((each) => each.clusterAdminId);

    expect([await ids({ connection }), await ids({ connection, showHidden: true })]).toEqual([
      [1, 3],
      [1, 2, 3],
    ]);
    expect(await valueOf(element.getCurrentClusterAdminOutput({ connection: pulumi.output(connection) }))).toEqual({
      clusterAdminId: 3,
      username: "svc",
      access: ["administrator"],
      attributes: {},
      authMethod: "Cluster",
    });
    expect(await valueOf(element.getClusterAdminsOutput({ connection }).clusterAdmins)).toHaveLength(2);
    expect(await valueOf(element.getLoginBannerOutput({ connection }))).toEqual({ banner: "Hi", enabled: true });
  });

  test("they share the resources' errors, and a wrong password costs one login", async () => {
    const sim = await simulator();
    const connection = { ...settingsOf(sim), password: "wrong" };
    for (const lookup of [element.getClusterAdmins, element.getCurrentClusterAdmin, element.getLoginBanner]) {
      await expect(lookup({ connection })).rejects.toThrow("came from connection.password");
    }
    expect(sim.requests).toHaveLength(1);
    await expect(element.getLoginBanner({ clustr: "east" })).rejects.toThrow('Did you mean "cluster"?');
    await expect(element.getLoginBanner({ cluster: "east" })).rejects.toThrow("Known clusters: none");
  });
});
