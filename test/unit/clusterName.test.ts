import { TargetSettings } from "../../provider/cluster/targetSettings";
import { configSources, providerSources } from "../../provider/hosts/pulumi/settings";
import { placeOf } from "../../provider/lifecycle/plan";
import { loginBanner } from "../../provider/resources/loginBanner";
import { UNKNOWN } from "../../provider/util/json";

const inConfig = (config, more) => new TargetSettings(configSources({ get: (name) => config[name], env: {}, ...more }));

const CONFIG = {
  name: "main",
  endpoint: "a",
  clusters: { east: { endpoint: "b" }, west: { endpoint: "c", name: "Paris" } },
};

test.each([
  [{}, "main", '"main" at a:443'],
  [{ cluster: "east" }, "east", '"east" at b:443'],
  [{ cluster: "west" }, "Paris", '"Paris" at c:443'],
  [{ connection: { endpoint: "d" } }, "d:443", "d:443"],
  [{ connection: { endpoint: "d", name: " Oslo " } }, "Oslo", '"Oslo" at d:443'],
  [{ connection: { endpoint: "d", name: 12 } }, "12", '"12" at d:443'],
  [{ connection: { endpoint: "d", name: " " } }, "d:443", "d:443"],
  [{ connection: { endpoint: "d", name: UNKNOWN } }, "d:443", "d:443"],
  [{ connection: { endpoint: UNKNOWN, name: "Oslo" } }, "Oslo", '"Oslo"'],
  [{ cluster: UNKNOWN }, "a cluster that is not yet known", undefined],
])("the target %j is called %s", (target, name, words) => {
  const settings = inConfig(CONFIG);
  expect([settings.nameOf(target), settings.describe(target)]).toEqual([name, words]);
});

test("the setting outranks an explicit provider's name, and neither names a connection", () => {
  const nameWith = (name, target = {}) =>
    new TargetSettings(providerSources({ endpoint: "a", name }, "east", {})).nameOf(target);
  expect([nameWith("Paris"), nameWith(undefined), nameWith(UNKNOWN)]).toEqual(["Paris", "east", "east"]);
  expect(nameWith("Paris", { connection: { endpoint: "b" } })).toBe("b:443");
});

test("a cluster that has left the config keeps its key as its name", () => {
  expect(inConfig(CONFIG).nameOf({ cluster: "north" })).toBe("north");
});

test("a misspelt name is refused, but a name in another namespace is not ours", () => {
  const describeWith = (key) => inConfig({ endpoint: "a" }, { keys: [key] }).describe({});
  expect(() => describeWith("element:nmae")).toThrow('Did you mean "element:name"?');
  expect(describeWith("netapp:name")).toBe("a:443");
});

test("an object's place depends on its cluster's address, and not on the name", () => {
  const call = { definition: loginBanner, operation: { clusters: { settings: inConfig({}) } } };
  const place = (endpoint, name) => placeOf(call, { banner: "Keep out" }, { connection: { endpoint, name } });
  expect(place("a", "east")).toBe(place("a", "west"));
  expect(place("a", "east")).not.toBe(place("b", "east"));
});
