import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer as createHttpServer } from "node:http";
import { createServer as createHttpsServer } from "node:https";
import { join } from "node:path";
import { connect, createServer as createTcpServer } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import { proxyFor } from "../../provider/client/proxy";
import { endpointSchema } from "../../provider/client/connection";
import { makeCertificate } from "../../simulator/certificate";
import { afterTest } from "../support/cleanUp";
import { clientWith, rejection } from "../support/client";
import { MARK, settingsOf, simulator } from "../support/fixtures";
import { folderWith } from "../support/folder";

const ask = (config, said) => clientWith({ retrySeconds: 0, ...config }, {}, said).read("GetLoginBanner", {});
const unpinned = (sim) => ({ ...settingsOf(sim), fingerprint: undefined });
const EMPTY = { loginBanner: { banner: "", enabled: false } };

async function listen(server) {
  const sockets = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => {})));
  await once(server.listen(0, "127.0.0.1"), "listening");
  afterTest(() => [server.close(), sockets.forEach((socket) => socket.destroy())]);
  return `127.0.0.1:${server.address().port}`;
}

function setEnv(env) {
  Object.assign(process.env, env);
  afterTest(() => Object.keys(env).forEach((name) => delete process.env[name]));
}

test("any of several fingerprints is enough, and no other certificate is", async () => {
  const sim = await simulator();
  const [first, second] = ["A".repeat(64), "B".repeat(64)];
  for (const fingerprint of [`${first},${sim.fingerprint}`, `${sim.fingerprint}, SHA256=${first},\n`]) {
    expect(await ask({ ...settingsOf(sim), fingerprint })).toEqual(EMPTY);
  }
  await expect(ask({ ...settingsOf(sim), fingerprint: `${first},${second}` })).rejects.toThrow(
    "it does not match any pinned fingerprint",
  );
});

test("a fingerprint in any spelling is enough for a factory certificate, which a CA is not", async () => {
  const sim = await simulator({ factoryCertificate: true });
  const bare = sim.fingerprint.replaceAll(":", "").toLowerCase();
  for (const fingerprint of [sim.fingerprint, ` ${bare}\n`, `sha256 Fingerprint=${sim.fingerprint}`]) {
    expect(await ask({ ...settingsOf(sim), fingerprint })).toEqual(EMPTY);
  }
  await expect(ask({ ...unpinned(sim), caCertificate: sim.caCertificate })).rejects.toThrow(
    "ERR_TLS_CERT_ALTNAME_INVALID",
  );
});

test.each(["127.0.0.1", "::1"])("a CA is trusted at %s, however its PEM text was flattened", async (host) => {
  const sim = await simulator({ host });
  const bundle = makeCertificate(true).cert + sim.caCertificate;
  for (const caCertificate of [
    bundle,
    bundle.replaceAll("\n", " "),
    bundle.replaceAll("\n", "\\n"),
    bundle.replaceAll("\n", "\r\n  "),
  ]) {
    expect(await ask({ ...unpinned(sim), caCertificate })).toEqual(EMPTY);
  }
});

const other = makeCertificate(true);

test.each([
  ["nothing", {}],
  ["another fingerprint", { fingerprint: other.fingerprint }],
  ["another CA", { caCertificate: other.cert }],
  ["another fingerprint and insecure", { fingerprint: other.fingerprint, insecure: true }],
])("trusting %s, no byte is sent, and the error shows what to trust", async (_, trust) => {
  setEnv({ NODE_TLS_REJECT_UNAUTHORIZED: "0" });
  const certificate = makeCertificate(true);
  const received = [];
  const server = createTlsServer(certificate, (socket) =>
    socket.on("data", (data) => received.push(data)).on("error", () => {}),
  );
  const closed = new Promise((resolve) => server.on("connection", (socket) => socket.on("close", resolve)));
  const error = await rejection(ask({ endpoint: await listen(server), username: "a", password: MARK, ...trust }));
  await closed;
  expect(error.message).toContain(`pulumi config set element:fingerprint ${certificate.fingerprint}`);
  expect(received).toEqual([]);
});

test("every new connection is verified afresh", async () => {
  const sim = await simulator();
  const client = clientWith(settingsOf(sim));
  await client.read("GetLoginBanner", {});
  await sim.restart();
  await client.read("GetLoginBanner", {});
  expect(sim.traffic.connections).toBe(2);
  sim.replaceCertificate();
  sim.clearLog();
  await expect(client.read("GetLoginBanner", {})).rejects.toThrow("does not match the pinned fingerprint");
  expect(sim.requests).toEqual([]);
});

test("insecure connects, and warns", async () => {
  const said = [];
  expect(await ask({ ...unpinned(await simulator()), insecure: "true" }, said)).toEqual(EMPTY);
  expect(said).toEqual([expect.stringMatching(/^insecure is on/)]);
});

test("a server that does not speak TLS, or never finishes the handshake, is an error", async () => {
  const login = { username: "a", password: "b" };
  await expect(ask({ ...login, endpoint: await listen(createHttpServer()) })).rejects.toThrow("does not speak HTTPS");
  await expect(ask({ ...login, endpoint: await listen(createTcpServer()), timeoutSeconds: 0.5 })).rejects.toThrow(
    "no answer came in time",
  );
});

test("a server that has only TLS 1.1 is an error that says so", async () => {
  const old = { ...makeCertificate(false), minVersion: "TLSv1", maxVersion: "TLSv1.1", ciphers: "DEFAULT@SECLEVEL=0" };
  const endpoint = await listen(createTlsServer(old));
  await expect(ask({ endpoint, username: "a", password: "b" })).rejects.toThrow("offers only TLS 1.1 or older");
});

test("an issuing CA is trusted without its root, and requests have the documented content type", async () => {
  const folder = folderWith({ "ca.ext": "basicConstraints=CA:true", "leaf.ext": "subjectAltName=IP:127.0.0.1" });
  const openssl = (args) => execFileSync("openssl", args.split(" "), { cwd: folder, stdio: "pipe" });
  const request = (name) => `req -newkey rsa:2048 -nodes -subj /CN=${name} -keyout ${name}.key`;
  openssl(`${request("root")} -x509 -out root.pem`);
  for (const [name, issuer] of [
    ["ca", "root"],
    ["leaf", "ca"],
  ]) {
    openssl(`${request(name)} -out ${name}.csr`);
    openssl(
      `x509 -req -in ${name}.csr -CA ${issuer}.pem -CAkey ${issuer}.key -set_serial 1 -extfile ${name}.ext -out ${name}.pem`,
    );
  }
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const types = new Set();
  const server = createHttpsServer({ key: read("leaf.key"), cert: read("leaf.pem") }, ({ headers }, response) => {
    types.add(headers["content-type"]);
    response.end(JSON.stringify({ result: { currentVersion: "12.5", ...EMPTY } }));
  });
  const settings = { endpoint: await listen(server), username: "a", password: "b" };
  expect(await ask({ ...settings, caCertificate: read("ca.pem") })).toEqual(EMPTY);
  expect([...types]).toEqual(["application/json-rpc"]);
});

describe("through a proxy", () => {
  const BEHIND_PROXY = "element.invalid:443";

  async function proxyTo(sim) {
    const asked = [];
    const server = createHttpServer().on("connect", (request, socket) => {
      asked.push(request.url);
      if (request.headers["proxy-authorization"] !== `Basic ${btoa(`me:${MARK}@`)}`)
        return socket.end("HTTP/1.1 407 No\r\n\r\n");
      const upstream = connect(Number(sim.endpoint.split(":")[1]), "127.0.0.1", () =>
        socket.write("HTTP/1.1 200 OK\r\n\r\n"),
      );
      return socket.pipe(upstream.on("error", () => {})).pipe(socket);
    });
    return { address: await listen(server), asked };
  }

  test.each(["http://", ""])("pins and CAs are still checked, with the scheme %j", async (scheme) => {
    const sim = await simulator();
    const { address, asked } = await proxyTo(sim);
    setEnv({ HTTPS_PROXY: `${scheme}me:${MARK}%40@${address}` });
    // Only the proxy knows where this name leads.
    const settings = { ...settingsOf(sim), endpoint: BEHIND_PROXY };
    await expect(ask({ ...settings, fingerprint: other.fingerprint })).rejects.toThrow("not trusted");
    expect(sim.requests).toEqual([]);
    expect(await ask(settings)).toEqual(EMPTY);
    // The CA is trusted, but the certificate does not have the endpoint's name.
    await expect(ask({ ...settings, fingerprint: undefined, caCertificate: sim.caCertificate })).rejects.toThrow(
      "ERR_TLS_CERT_ALTNAME_INVALID",
    );
    expect(asked).toEqual(Array(3).fill(BEHIND_PROXY));
  });

  test("a refusal names the proxy but not its password, and loopback goes round it", async () => {
    const sim = await simulator();
    const { address, asked } = await proxyTo(sim);
    setEnv({ https_proxy: `http://me:${MARK}-wrong@${address}` });
    const { message } = await rejection(ask({ ...settingsOf(sim), endpoint: BEHIND_PROXY }));
    expect(message).toContain(`The proxy ${address} answered HTTP 407`);
    expect(message).not.toContain(MARK);
    expect(await ask(settingsOf(sim))).toEqual(EMPTY);
    expect(asked).toHaveLength(1);
  });

  test.each([
    ["192.0.2.0/24", "192.0.2.10", true],
    ["192.0.2.0/24", "198.51.100.10", false],
    ["2001:db8::10", "[2001:db8::10]:443", true],
    ["2001:db8::/32", "2001:db8::10", true],
    [".example.com", "sf.example.com", true],
    ["example.com", "sf.example.com", true],
    ["example.com", "notexample.com", false],
    ["sf.example.com:8443", "sf.example.com", false],
    ["other,[2001:db8::10]:443", "2001:db8::10", true],
    ["*", "sf.example.com", true],
    ["", "localhost", true],
    ["", "::1", true],
  ])("NO_PROXY=%s exempts %s: %s", (NO_PROXY, endpoint, exempt) => {
    setEnv({ HTTPS_PROXY: "http://127.0.0.1:1", NO_PROXY });
    expect(proxyFor(endpointSchema.parse(endpoint))?.host).toBe(exempt ? undefined : "127.0.0.1:1");
  });
});
