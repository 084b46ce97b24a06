import { once } from "node:events";
import { createServer } from "node:https";
import { inspect } from "node:util";
import { VerifyingAgent } from "../../provider/client/tls";
import { stringifyExactJson } from "../../provider/util/exactJson";
import { quoteShort } from "../../provider/util/quote";
import { redactReply, redactValues } from "../../provider/util/redact";
import { makeCertificate } from "../../simulator/certificate";
import { afterTest } from "../support/cleanUp";
import { clientWith, rejection } from "../support/client";
import { BOTH_WAYS, calls, failedLogins, MARK, settingsOf, simulator } from "../support/fixtures";

async function connect(options = {}, config = {}) {
  const sim = await simulator(options);
  return { sim, client: clientWith({ ...settingsOf(sim), ...config }) };
}

test.each(BOTH_WAYS)("the seven methods work with %s", async (_, quirks) => {
  const { sim, client } = await connect({ quirks });
  const joe = { username: "joe", access: ["read"], attributes: {} };
  expect(await client.callOnce("AddClusterAdmin", { ...joe, password: "old-pw", acceptEula: true })).toEqual({
    clusterAdminID: 2,
  });
  await client.write("ModifyClusterAdmin", { clusterAdminID: 2, password: "new-pw" });
  expect([await client.accepts({ username: "joe", password: "old-pw" }), sim.admin("joe").password]).toEqual([
    false,
    "new-pw",
  ]);
  const { clusterAdmins } = await client.read("ListClusterAdmins", {});
  expect(clusterAdmins[1]).toEqual({ ...joe, authMethod: "Cluster", clusterAdminID: 2 });
  expect((await client.read("GetCurrentClusterAdmin", {})).clusterAdmin).toEqual(clusterAdmins[0]);
  await client.callOnce("RemoveClusterAdmin", { clusterAdminID: 2 });
  await expect(client.callOnce("RemoveClusterAdmin", { clusterAdminID: 2 })).rejects.toThrow(
    /RemoveClusterAdmin on .* failed: x/,
  );
  await client.write("SetLoginBanner", { banner: "Hi", enabled: true });
  expect(await client.read("GetLoginBanner", {})).toEqual({ loginBanner: { banner: "Hi", enabled: true } });
});

test.each([
  [undefined, ["7.0", "12.10"]],
  ["12.3", ["12.3", "12.3"]],
  [12, ["12.0", "12.0"]],
])("with apiVersion %s, requests go to %j", async (apiVersion, versions) => {
  const { sim, client } = await connect({ apiVersion: "12.10" }, { apiVersion });
  await client.read("GetLoginBanner", {});
  expect(sim.requests.map(({ version }) => version)).toEqual(versions);
});

test("a version that is not served says so", async () => {
  const { client } = await connect({}, { apiVersion: "99.0" });
  await expect(client.read("GetLoginBanner", {})).rejects.toThrow("does not serve API version 99.0");
});

test("unknown members are passed over, and unused parameters are reported from either place", async () => {
  const { sim, client } = await connect();
  const body = JSON.stringify({
    extra: 1,
    result: { more: [], loginBanner: { banner: "x", enabled: true, colour: "red" } },
  });
  sim.fail({ kind: "http", status: 200, body, method: "GetLoginBanner" });
  expect(await client.read("GetLoginBanner", {})).toEqual({ loginBanner: { banner: "x", enabled: true } });
  expect((await client.write("SetLoginBanner", { baner: "x" })).unusedParameters).toEqual(["baner"]);
  const recorded = await connect({ quirks: { unusedParameters: "warning" } });
  expect((await recorded.client.write("SetLoginBanner", { baner: "x" })).unusedParameters).toEqual(["baner"]);
});

const TRANSIENT =
  "VersionMismatch ConnectionLoss OperationTimeout SessionExpired SessionMoved NoServerResponse Closing InvalidState";

test.each([
  ...["xNotPrimary", ...TRANSIENT.split(" ").map((name) => `xDB${name}`)].map((name) => ({ kind: "error", name })),
  ...[429, 500, 502, 503, 504].map((status) => ({ kind: "http", status })),
  { kind: "reset" },
])("%j is retried", async (fault) => {
  const { sim, client } = await connect();
  sim.fail({ ...fault, method: "GetLoginBanner" });
  await client.read("GetLoginBanner", {});
  expect(calls(sim, "GetLoginBanner")).toHaveLength(2);
});

test("a long Retry-After cannot outlast retrySeconds, and a cluster given up on is not asked again", async () => {
  const { sim, client } = await connect({}, { retrySeconds: 0.5 });
  sim.fail({
    kind: "http",
    status: 429,
    headers: { "retry-after": "86400" },
    times: Infinity,
    method: "GetLoginBanner",
  });
  await expect(client.read("GetLoginBanner", {})).rejects.toThrow("Gave up after 0.5 s");
  await expect(client.read("ListClusterAdmins", {})).rejects.toThrow("Gave up after 0.5 s");
  expect(calls(sim, "GetLoginBanner").length).toBeLessThanOrEqual(3);
  expect(calls(sim, "ListClusterAdmins")).toEqual([]);
});

test.each([new TypeError(`Cannot send ${MARK}-admin`), Object.assign(new Error("connect EMFILE"), { code: "EMFILE" })])(
  "an exception that is no fault of the network (%#) is quoted, and not retried",
  async (exception) => {
    const connecting = jest.spyOn(VerifyingAgent.prototype, "createConnection").mockImplementation((_, done) => {
      done(exception);
    });
    afterTest(() => connecting.mockRestore());
    const { client } = await connect();
    const error = await rejection(client.read("GetLoginBanner", {}));
    expect(error.message).toContain(
      `failed on this machine: "RequestError: ${exception.message.replace(`${MARK}-admin`, "[secret]")}"`,
    );
    expect(inspect(error, { depth: null, showHidden: true })).not.toContain(MARK);
    expect(connecting).toHaveBeenCalledTimes(1);
  },
);

describe("a single request", () => {
  test.each([
    [{ kind: "http", status: 200, body: `<html>${MARK}-admin</html>` }, "not Element's: a page that is not JSON"],
    [{ kind: "http", status: 403 }, "not Element's: HTTP 403"],
    [{ kind: "http", status: 307, headers: { location: "/json-rpc/12.0" } }, "not Element's: a redirect (HTTP 307)"],
    [{ kind: "truncated" }, "not Element's: cut-off or malformed JSON"],
    [{ kind: "oversized" }, "not Element's: more than 32 MB"],
    [{ kind: "ignored" }, "not Element's: result.loginBanner is missing"],
    [{ kind: "error", name: "xOdd", message: `${MARK}-admin ${"y".repeat(9000)}` }, "xOdd: [secret] yyy"],
    [{ kind: "reset" }, "the connection was cut"],
  ])("a bad reply (%#) is a short error that holds no credentials", async (fault, message) => {
    const { sim, client } = await connect({}, { retrySeconds: 0 });
    sim.fail({ ...fault, method: "GetLoginBanner" });
    const error = await rejection(client.read("GetLoginBanner", {}));
    expect(error.message).toContain(message);
    expect(error.message.length).toBeLessThan(400);
    expect(inspect(error, { depth: null, showHidden: true })).not.toMatch(new RegExp(`${MARK}|Basic`));
    expect(sim.requests).toHaveLength(2);
  });

  test("a cluster that is silent or refuses connections is named with the reason", async () => {
    const { sim, client } = await connect({}, { retrySeconds: 0, timeoutSeconds: 0.3 });
    sim.fail({ kind: "hang" });
    await expect(client.read("GetAPI", {})).rejects.toThrow(`Cannot reach ${sim.endpoint}: no answer came in time`);
    await sim.stop();
    const another = clientWith({ ...settingsOf(sim), retrySeconds: 0 });
    await expect(another.read("GetAPI", {})).rejects.toThrow("was refused");
  });

  test.each([
    ["the new one", `${MARK}-new`, "fulfilled", 1],
    ["a third one", `${MARK}-third`, "rejected", 2],
  ])("when the previous password gives way to %s, the new one is tried", async (_, password, status, rejections) => {
    const { sim, client } = await connect({}, { password: `${MARK}-new`, previousPassword: `${MARK}-admin` });
    await client.versions();
    sim.callAs({ user: "admin" }, "ModifyClusterAdmin", { clusterAdminID: 1, password });
    sim.clearLog();
    for (const banner of ["one", "two"]) {
      expect(await Promise.allSettled([client.write("SetLoginBanner", { banner })])).toMatchObject([{ status }]);
    }
    expect(failedLogins(sim)).toBe(rejections);
  });

  test("a server that is not trusted is sent nothing", async () => {
    const { sim, client } = await connect({}, { fingerprint: "ab".repeat(32) });
    await expect(client.read("GetAPI", {})).rejects.toThrow("does not match the pinned fingerprint");
    expect(sim.requests).toEqual([]);
  });

  test.each([
    ["stalls", () => {}, "no answer came in time"],
    ["is cut", (response) => response.destroy(), "the connection was cut"],
  ])("a reply that %s half-way is an error", async (_, end, message) => {
    const server = createServer(makeCertificate(true), (_, response) => response.write("{", () => end(response)));
    await once(server.listen(0, "127.0.0.1"), "listening");
    afterTest(() => server.close());
    const endpoint = `127.0.0.1:${server.address().port}`;
    const settings = {
      endpoint,
      username: "admin",
      password: "pw",
      insecure: true,
      retrySeconds: 0,
      timeoutSeconds: 1,
    };
    await expect(clientWith(settings).read("GetAPI", {})).rejects.toThrow(message);
  });
});

describe("redact", () => {
  test("hides a long value that a message has cut short", () => {
    const name = `cn=${"a".repeat(300)}`;
    expect(redactValues(`${quoteShort(name)} was added.`, [name])).toBe("[secret] was added.");
  });

  const secret = 'p"ä/ss w+rd';
  const base64 = (text) => Buffer.from(text).toString("base64");
  test.each([
    secret,
    'p\\"ä/ss w+rd',
    'p\\"\\u00e4/ss w+rd',
    encodeURIComponent(secret),
    base64(secret),
    base64(`a:${secret}`),
    base64(`abc:${secret}!`),
  ])("hides %s", (form) => {
    expect(redactReply(`got <${form}>\nagain`, [secret])).toBe("got <[secret]> again");
  });
});

test("attributes are written back as they were read, whatever their numbers and keys", async () => {
  const { sim, client } = await connect();
  const attributes = '{"id":9007199254740993,"tiny":1e-400,"n":7,"__proto__":{"a":1},"isLosslessNumber":true}';
  const body = `{"result":{"clusterAdmins":[{"clusterAdminID":2,"username":"joe","attributes":${attributes}}]}}`;
  sim.fail({ kind: "http", status: 200, body, method: "ListClusterAdmins" });
  const [joe] = (await client.read("ListClusterAdmins", {})).clusterAdmins;
  expect(joe.attributes.n).toBe(7);
  expect(stringifyExactJson(joe.attributes)).toBe(attributes);
});
