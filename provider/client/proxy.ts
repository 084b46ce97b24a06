import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import { BlockList, isIP, type Socket } from "node:net";
import { unescape } from "node:querystring";
import { TLSSocket } from "node:tls";
import { errorCode } from "../util/files";
import type { Endpoint } from "./endpoint";
import { ElementError, UnreachableError } from "./errors";

const variable = (name: string): string =>
  ([process.env[name], process.env[name.toUpperCase()]].find(Boolean) ?? "").trim();

// NO_PROXY is read as curl and Go's programs read it. proxy-from-env, the usual library, knows neither address
// ranges nor bare IPv6, and those are how clusters tend to be named.
function exempts(entry: string, { host, port }: Endpoint): boolean {
  const withPort = /^(?:\[(.+)\]|([^:]+))(?::(\d+))?$/.exec(entry);
  if (withPort?.[3] && Number(withPort[3]) !== port) return false;
  const name = withPort?.[1] ?? withPort?.[2] ?? entry;
  if (name === "*") return true;
  if (!isIP(host)) return `.${host}`.endsWith(`.${name.replace(/^\*?\./, "")}`);

  const [family, width] = isIP(host) === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  const [, network = "", bits = width] = /^([^/]+)(?:\/(\d+))?$/.exec(name) ?? [];
  if (isIP(network) !== isIP(host) || Number(bits) > width) return false;
  const range = new BlockList();
  range.addSubnet(network, Number(bits), family);
  return range.check(host, family);
}

/** A proxy has a loopback of its own, so these addresses are always reached directly. */
const LOOPBACK = ["localhost", "127.0.0.0/8", "::1"];

/** The proxy that the environment names for this cluster, if any. */
export function proxyFor(endpoint: Endpoint): URL | undefined {
  const proxy = variable("https_proxy");
  const exemptions = [
    ...LOOPBACK,
    ...variable("no_proxy")
      .toLowerCase()
      .split(/[,\s]+/),
  ].filter(Boolean);
  if (proxy === "" || exemptions.some((entry) => exempts(entry, endpoint))) return undefined;
  const href = proxy.includes("://") ? proxy : `http://${proxy}`;
  if (URL.canParse(href) && /^https?:/i.test(href)) return new URL(href);
  throw new ElementError("HTTPS_PROXY must be an http:// or https:// URL, such as http://proxy.example.com:3128.");
}

const hasRefusedCertificate = ({ socket }: http.ClientRequest): boolean =>
  socket instanceof TLSSocket && Boolean(socket.authorizationError);

/** Opens a CONNECT tunnel. TLS to the cluster runs inside it, so the proxy sees no credentials of the cluster's. */
export async function tunnel(proxy: URL, { address }: Endpoint, signal: AbortSignal): Promise<Socket> {
  const login = Buffer.from(unescape(`${proxy.username}:${proxy.password}`)).toString("base64");
  const request = (proxy.protocol === "https:" ? https : http).request(proxy.origin, {
    method: "CONNECT",
    path: address,
    headers: { host: address, ...(proxy.username && { "proxy-authorization": `Basic ${login}` }) },
    // Node would take the name from the Host header, and check the proxy's certificate against the cluster's name.
    servername: isIP(proxy.hostname.replace(/^\[|\]$/g, "")) ? "" : proxy.hostname,
    agent: false,
    signal,
  });
  const answer = await once(request.end(), "connect").catch((error: unknown) => {
    if (!hasRefusedCertificate(request)) throw error;
    throw new ElementError(
      `The certificate of the proxy ${proxy.host} is not trusted (${errorCode(error)}). Check the name in HTTPS_PROXY, and name the file of the proxy's CA in NODE_EXTRA_CA_CERTS.`,
    );
  });
  const [{ statusCode = 0 }, socket] = answer as [http.IncomingMessage, Socket];
  if (statusCode === 200) return socket;
  socket.destroy();
  const message = `The proxy ${proxy.host} answered HTTP ${statusCode} when asked for ${address}. Check HTTPS_PROXY, or add the cluster to NO_PROXY.`;
  throw statusCode >= 500 || statusCode === 429 ? new UnreachableError(message) : new ElementError(message);
}
