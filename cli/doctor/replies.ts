import type { ElementClient } from "../../provider/client/client";
import { ElementError, isDenial, UnexpectedReplyError } from "../../provider/client/errors";
import { firstVersionOf, type Results } from "../../provider/client/methods";
import { parseEvents } from "../../provider/cluster/eventLog";
import { asFailure } from "../errors";
import { type CheckResult, failed, ok, skipped, warning } from "./result";

/** The methods that only read and take no parameters. */
const READ_METHODS = [
  "GetClusterInfo",
  "GetClusterVersionInfo",
  "ListClusterAdmins",
  "GetCurrentClusterAdmin",
  "GetLoginBanner",
  "GetLdapConfiguration",
  "ListIdpConfigurations",
  "ListEvents",
] as const;

type ReadMethod = (typeof READ_METHODS)[number];

/** The outcome of each read: its result, or its failure. A method that the API version lacks has neither. */
export type Replies = { [M in ReadMethod]?: Results[M] | ElementError };

/** The provider works without these. */
const OPTIONAL: ReadMethod[] = ["ListEvents"];

export async function readReplies(client: ElementClient): Promise<Replies> {
  const replies = READ_METHODS.map(async (method) => {
    if (!(await client.supports(method))) return [method, undefined];
    return [method, await client.read(method, {}).catch(asFailure)];
  });
  return Object.fromEntries(await Promise.all(replies)) as Replies;
}

export const resultOf = <T>(outcome: T | ElementError | undefined): T | undefined =>
  outcome instanceof ElementError ? undefined : outcome;

function checkReply(method: ReadMethod, outcome: Replies[ReadMethod]): CheckResult {
  const name = `reply of ${method}`;
  const problem = OPTIONAL.includes(method) ? warning : failed;
  if (outcome === undefined) return skipped(name, "This API version does not have the method.");
  if (isDenial(outcome)) return skipped(name, "The cluster refuses the method to this account.", outcome.message);
  if (outcome instanceof UnexpectedReplyError) {
    return problem(name, `It does not parse: ${outcome.flaw}. Please report this, with the output of doctor --json.`);
  }
  if (outcome instanceof ElementError)
    return problem(name, "The call failed. Check the cluster, and run again.", outcome.message);

  const calls = "events" in outcome ? parseEvents(outcome.events).calls : [];
  if (calls.length > 0 && calls.every(({ user }) => user === undefined)) {
    return warning(name, "Its events lack details.context.user or details.success, so drift will have no author.");
  }
  return ok(name, "It parses.");
}

export function checkReplies(replies: Replies): CheckResult[] {
  // Only this command reads the Element version, so that reply is not one that the provider relies on.
  const methods = READ_METHODS.filter((method) => method !== "GetClusterVersionInfo");
  return methods.map((method) => checkReply(method, replies[method]));
}

export async function checkVersions(client: ElementClient, replies: Replies): Promise<CheckResult> {
  const { inUse, current } = await client.versions();
  const element = resultOf(replies.GetClusterVersionInfo)?.clusterVersion;
  const found = `${element ? `Element ${element}` : "The cluster does not tell this account its Element version. It"} serves API version ${current}, and the provider uses ${inUse}.`;
  const remedy =
    inUse === current ? "Upgrade Element to use them." : "Leave the API version unset to use the cluster's own.";
  const [forSignOn, forBanner] = [firstVersionOf("ListIdpConfigurations"), firstVersionOf("GetLoginBanner")];
  if (await client.supports("ListIdpConfigurations")) return ok("versions", found);
  if (await client.supports("GetLoginBanner"))
    return warning("versions", `${found} IdP admins, IdpAuthentication and endSessions need ${forSignOn}. ${remedy}`);
  return failed(
    "versions",
    `${found} LoginBanner needs ${forBanner}, and single sign-on needs ${forSignOn}. ${remedy}`,
  );
}
