import { partialSettings, resolveConnection } from "../../provider/cluster/settings/resolve";
import { configSources, providerSources } from "../../provider/hosts/pulumi/settings";
import { makeCertificate } from "../../simulator/certificate";

const sources = (config, env = {}) => configSources({ get: (name) => config[name], env });
const login = { username: "admin", password: "pw" };
const resolve = (config, env, target = {}) => resolveConnection(target, sources(config, env));

test.each([
  ["sf.example.com", "sf.example.com:443"],
  [" HTTPS://SF.Example.com:443/ \n", "sf.example.com:443"],
  ["192.0.2.10:8443", "192.0.2.10:8443"],
  ["https://192.0.2.10/json-rpc/12.5", "192.0.2.10:443"],
  ["192.0.2.10/json-rpc/12.5/", "192.0.2.10:443"],
  ["2001:db8:0::10", "[2001:db8::10]:443"],
  ["2001:db8::10/json-rpc/12.5", "[2001:db8::10]:443"],
  ["[2001:db8::10]", "[2001:db8::10]:443"],
  ["https://[2001:DB8::10]:8443/json-rpc", "[2001:db8::10]:8443"],
])("the endpoint %j is %s", (endpoint, address) => {
  expect(partialSettings({}, sources({ endpoint })).endpoint.address).toBe(address);
});

test.each([
  [{ endpoint: "http://192.0.2.10" }, /^element:endpoint must use https:\/\//],
  [{ endpoint: "https://admin:hunter2@192.0.2.10" }, /^element:endpoint must not hold credentials[^2]*$/],
  [{ endpoint: "192.0.2.10:99999" }, /is not a cluster address/],
  [{ endpoint: "sf example" }, /is not a cluster address/],
  [{ endpoint: "sf.example.com/login" }, /is not a cluster address/],
  [{ endpoint: undefined }, /set element:endpoint or ELEMENTSW_SERVER/],
  [{ password: "" }, /set element:password or ELEMENTSW_PASSWORD/],
  [{ password: "pw\n" }, /^element:password ends in a line break/],
  [{ previousPassword: "pw\r\n" }, /^element:previousPassword ends in a line break/],
  [{ name: "x".repeat(101) }, /^element:name must have at most 100 characters/],
  [{ name: "east\nwest" }, /^element:name must be one line of visible characters/],
  [{ name: "east\u2028west" }, /one line of visible characters/],
  [{ name: "\u202etsae" }, /one line of visible characters/],
  [{ name: ["east"] }, /^element:name must be a single value/],
  [{ username: "a:b" }, /element:username has a colon/],
  [{ fingerprint: "AB:CD" }, /64 hex digits/],
  [{ fingerprint: "," }, /64 hex digits/],
  [{ fingerprint: `${"A".repeat(64)},AB:CD` }, /64 hex digits/],
  [{ fingerprint: `${"A".repeat(64)} ${"B".repeat(64)}` }, /Put commas between several/],
  [{ fingerprint: [] }, /64 hex digits/],
  [{ fingerprint: ["A".repeat(64), "AB:CD"] }, /64 hex digits/],
  [{ fingerprint: [["A".repeat(64)]] }, /must be text or a list of texts/],
  [{ caCertificate: "./ca.pem" }, /not a file's path/],
  [{ insecure: "maybe" }, /element:insecure must be true or false/],
  [{ apiVersion: "../12" }, /must be a version/],
  [{ timeoutSeconds: "30s" }, /number of seconds/],
  [{ timeoutSeconds: "0" }, /number of seconds/],
])("%j is refused", (config, message) => {
  expect(() => resolve({ ...login, endpoint: "sf", ...config })).toThrow(message);
});

test("several fingerprints are text with commas or a list, and either may come as JSON", () => {
  const both = ["A".repeat(64), "1".repeat(64)];
  for (const fingerprint of [both, both.join()].flatMap((each) => [each, JSON.stringify(each)])) {
    expect(partialSettings({}, sources({ fingerprint })).fingerprint).toEqual(both);
  }
  expect(partialSettings({}, sources({ fingerprint: both[1] })).fingerprint).toEqual([both[1]]);
});

test("config outranks ELEMENTSW_, which outranks SOLIDFIRE_; blanks count as unset; only passwords keep spaces", () => {
  const env = {
    ELEMENTSW_SERVER: "second",
    ELEMENTSW_USERNAME: " second\n",
    SOLIDFIRE_USERNAME: "third",
    SOLIDFIRE_PASSWORD: " pw ",
    SOLIDFIRE_API_VERSION: " 12.3 ",
    ELEMENTSW_INSECURE: " False ",
    ELEMENTSW_FINGERPRINT: " ",
  };
  const connection = resolve({ endpoint: "first" }, env);
  expect(connection).toMatchObject({
    endpoint: { host: "first" },
    username: "second",
    password: " pw ",
    apiVersion: "12.3",
  });
  expect(connection).toMatchObject({ insecure: false, timeoutSeconds: 30, retrySeconds: 60 });
  expect(connection.fingerprint).toBeUndefined();
});

test.each([{ cluster: "east" }, { connection: { endpoint: "east" } }])(
  "%j inherits the credentials and nothing else",
  (target) => {
    const clusters = JSON.stringify({ east: { endpoint: "east" } });
    const config = { username: "admin", endpoint: "default", insecure: "true", timeoutSeconds: "5", clusters };
    const connection = resolve(config, { ELEMENTSW_PASSWORD: "pw", ELEMENTSW_FINGERPRINT: "a".repeat(64) }, target);
    expect(connection).toMatchObject({ ...login, endpoint: { host: "east" }, insecure: false, timeoutSeconds: 30 });
    expect(connection.fingerprint).toBeUndefined();
  },
);

test.each([
  [{ cluster: "east", connection: {} }, "not both"],
  [{ cluster: "constructor" }, 'Known clusters: "east".'],
  [{ cluster: "east" }, 'element:clusters.east.fingerprnt is not a setting. Did you mean "fingerprint"?'],
  [{ connection: {} }, "set connection.endpoint"],
  [{ connection: { endpoint: "sf", password: 1234 } }, "connection.password must be text"],
])("the target %j is refused", (target, message) => {
  expect(() => resolve({ ...login, endpoint: "sf", clusters: { east: { fingerprnt: "" } } }, {}, target)).toThrow(
    message,
  );
});

describe("an empty value", () => {
  const east = (settings) => ({ clusters: { east: { endpoint: "east", ...settings } } });
  const standIn = (empty, other) => `${empty} is empty, and ${other} would take its place.`;

  test.each([
    [{ endpoint: " " }, {}, {}, "element:endpoint is empty"],
    [{}, {}, { connection: { endpoint: "" } }, "connection.endpoint is empty"],
    [east({ endpoint: "" }), {}, { cluster: "east" }, "element:clusters.east.endpoint is empty"],
    [east(), {}, { cluster: "" }, 'There is no cluster ""'],
    [{}, { ELEMENTSW_SERVER: "", SOLIDFIRE_SERVER: "sf" }, {}, standIn("ELEMENTSW_SERVER", "SOLIDFIRE_SERVER")],
    [{ username: "" }, { ELEMENTSW_USERNAME: "a" }, {}, standIn("element:username", "ELEMENTSW_USERNAME")],
    [{ password: "" }, { SOLIDFIRE_PASSWORD: "a" }, {}, standIn("element:password", "SOLIDFIRE_PASSWORD")],
    [{ fingerprint: "" }, { ELEMENTSW_INSECURE: "true" }, {}, standIn("element:fingerprint", "ELEMENTSW_INSECURE")],
    [
      { ...login, ...east({ password: "" }) },
      {},
      { cluster: "east" },
      standIn("element:clusters.east.password", "element:password"),
    ],
  ])("in %j with %j and %j fails a plan", (config, env, target, message) => {
    expect(() => partialSettings(target, sources(config, env))).toThrow(message);
  });

  test("counts as unset where nothing takes its place", () => {
    const config = { endpoint: "sf", username: "", password: "", previousPassword: "", fingerprint: "" };
    const env = { ELEMENTSW_PASSWORD: "", ELEMENTSW_INSECURE: "false" };
    expect(partialSettings({}, sources(config, env))).toEqual(partialSettings({}, sources({ endpoint: "sf" })));
  });
});

describe("a near miss of a setting", () => {
  const env = { ELEMENTSW_SERVER: "other", ELEMENTSW_USERNAME: "admin", ELEMENTSW_PASSWORD: "pw" };
  const withKeys = (keys, more) => () =>
    resolveConnection({}, configSources({ get: () => undefined, env: { ...env, ...more }, keys, project: "app" }));

  test.each([
    ["element:endPoint", "element:endpoint"],
    ["element:mvip", "element:endpoint"],
    ["element:pasword", "element:password"],
    ["element:cluster", "element:clusters"],
    ["elemnt:endpoint", "element:endpoint"],
    ["solidfire:fingerprint", "element:fingerprint"],
  ])("%s is refused with the suggestion %s", (key, suggestion) => {
    expect(withKeys([key])).toThrow(`${key} is not a setting. Did you mean "${suggestion}"?`);
  });

  test("is refused among the environment variables too", () => {
    expect(withKeys([], { ELEMENTSW_FINGERPRNT: "x" })).toThrow('Did you mean "ELEMENTSW_FINGERPRINT"?');
  });

  test("is not seen in the program's own config, or in another provider's", () => {
    expect(withKeys(["app:endpoint", "vault:address", "element:endpoint"])().endpoint.host).toBe("other");
  });
});

test("a misspelt input of an explicit provider is refused with the suggestion", () => {
  expect(() => partialSettings({}, providerSources({ endPoint: "east" }, "east", {}))).toThrow(
    'endPoint is not a setting of the provider. Did you mean "endpoint"?',
  );
});

describe("the trust settings come from one source", () => {
  const [pinned, other] = ["A", "B"].map((digit) => digit.repeat(64));
  const caCertificate = makeCertificate(true).cert;
  const env = { ELEMENTSW_FINGERPRINT: other, ELEMENTSW_CA_CERTIFICATE: caCertificate, ELEMENTSW_INSECURE: "true" };

  test.each([
    [{ caCertificate }, [undefined, true, false], "The CA came from element:caCertificate."],
    [{ fingerprint: pinned }, [[pinned], false, false], "The pinned fingerprint came from element:fingerprint."],
    [{ insecure: "true" }, [undefined, false, true], "Neither a fingerprint nor a CA is set."],
    [{ insecure: "false" }, [[other], true, false], "The pinned fingerprint came from ELEMENTSW_FINGERPRINT."],
    [{ fingerprint: "", caCertificate }, [undefined, true, false], "The CA came from element:caCertificate."],
  ])("with variables for all three, and config (%#)", (config, expected, origin) => {
    const { fingerprint, caCertificate, insecure, advice } = resolve({ ...login, endpoint: "sf", ...config }, env);
    expect([[fingerprint, caCertificate !== undefined, insecure], advice.trustOrigin]).toEqual([expected, origin]);
  });
});

test("a cluster inherits the previous password only together with the password", () => {
  const clusters = { shared: { endpoint: "a" }, own: { endpoint: "b", password: "its own" } };
  const previousOf = (cluster) =>
    resolve({ ...login, clusters }, { ELEMENTSW_PREVIOUS_PASSWORD: " " }, { cluster }).previousPassword;
  expect([previousOf("shared"), previousOf("own")]).toEqual([" ", undefined]);
});
