import type { ElementClient } from "../../provider/client/client";
import { AuthenticationError, ElementError, UnexpectedReplyError } from "../../provider/client/errors";
import { proxyFor } from "../../provider/client/proxy";
import { skipsVerification } from "../../provider/client/tls";
import { trustOrigin } from "../../provider/cluster/settings/resolve";
import { shortKeyProblem } from "../../provider/resources/signOn";
import { quote } from "../../provider/util/quote";
import { DAY_MS } from "../../provider/util/time";
import type { Connector, PresentedCertificate } from "../clusters/connector";
import { type CheckResult, failed, ok, warning } from "./result";

const EXPIRY_WARNING_DAYS = 30;

export function checkAddress(connector: Connector, outcome: PresentedCertificate | ElementError): CheckResult {
  if (outcome instanceof ElementError) {
    const summary = "No TLS connection could be made. Check the settings, the port, the network and any proxy.";
    return failed("address", summary, outcome.message);
  }
  const { address } = connector.endpoint;
  const proxy = proxyFor(connector.endpoint)?.host;
  return proxy === undefined
    ? ok("address", "The endpoint answers directly, with no proxy.", `${address} answers directly, with no proxy.`)
    : ok("address", "The endpoint answers through a proxy.", `${address} answers through the proxy ${proxy}.`);
}

export function checkTrust(connector: Connector, { certificate, distrust }: PresentedCertificate): CheckResult {
  const name = "certificate";
  const { settings, sources, target } = connector;
  const pin = `The certificate's SHA-256 is ${certificate.fingerprint256}. If that is your cluster's, ${sources.wording.trust(target, certificate.fingerprint256)}.`;
  if (distrust !== undefined) {
    const problem = `The certificate is not trusted (${distrust}).`;
    const details = `${problem} ${trustOrigin(target, sources)} ${pin}`;
    return failed(name, `${problem} Pin its fingerprint, or give its CA.`, details);
  }
  if (skipsVerification(settings)) {
    const problem = "The certificate is not verified, because insecure is on.";
    return warning(name, `${problem} Pin its fingerprint instead.`, `${problem} ${pin}`);
  }
  if (settings.fingerprint) return ok(name, "The certificate has the pinned fingerprint.");
  return ok(name, "A trusted CA signed the certificate.");
}

export function checkExpiry({ certificate }: PresentedCertificate): CheckResult {
  const expiry = new Date(certificate.validTo);
  const date = expiry.toISOString().slice(0, 10);
  const days = (expiry.getTime() - Date.now()) / DAY_MS;
  if (days > EXPIRY_WARNING_DAYS) return ok("certificate expiry", `The certificate expires on ${date}.`);
  return warning(
    "certificate expiry",
    `The certificate ${days < 0 ? "expired" : "expires"} on ${date}. Renew it, and update the fingerprint if you pin it.`,
  );
}

export function checkKeySize({ certificate }: PresentedCertificate): CheckResult {
  const name = "certificate key";
  const problem = shortKeyProblem(certificate.publicKey.asymmetricKeyDetails?.modulusLength);
  return problem === undefined ? ok(name, "The key is not too short for single sign-on.") : warning(name, problem);
}

function loginProblem(error: ElementError): string {
  if (error instanceof AuthenticationError)
    return "The cluster rejected the credentials. Check the username and the password.";
  if (error instanceof UnexpectedReplyError)
    return `The reply is not Element's: ${error.flaw}. Use the cluster's management address.`;
  return "The login could not be tried. Check that the username and the password are set, and check the API version.";
}

export async function logIn(connector: Connector): Promise<ElementClient> {
  const client = connector.client();
  await client.versions();
  return client;
}

export function checkLogin(outcome: ElementClient | ElementError): CheckResult {
  if (outcome instanceof ElementError) return failed("login", loginProblem(outcome), outcome.message);
  if (outcome.login.password !== outcome.connection.password)
    return warning("login", "The cluster accepts only the previous password. Finish the rotation there.");
  const details = `The cluster accepts the password of ${quote(outcome.login.username)}.`;
  return ok("login", "The cluster accepts the credentials.", details);
}
