import type { ElementClient } from "../../client/client";
import { ElementError, isRefusal, UnexpectedReplyError } from "../../client/errors";
import type { Results } from "../../client/methods";
import { parseEvents } from "../../cluster/eventLog";
import { type CheckResult, failed, ok, skipped, warning } from "./result";

/** The methods that only read and take no parameters, with the major version that each first appeared in. */
const FIRST_VERSIONS = {
  GetClusterInfo: 9,
  GetClusterVersionInfo: 9,
  ListClusterAdmins: 9,
  GetCurrentClusterAdmin: 10,
  GetLoginBanner: 10,
  GetLdapConfiguration: 9,
  ListIdpConfigurations: 12,
  ListEvents: 9,
} as const;

type ReadMethod = keyof typeof FIRST_VERSIONS;

/** The outcome of each read: its result, or its failure. A method that the API version lacks has neither. */
export type Replies = { [M in ReadMethod]?: Results[M] | ElementError };

/** The provider works without these. */
const OPTIONAL: ReadMethod[] = ["ListEvents"];

export async function readReplies(client: ElementClient): Promise<Replies> {
  const replies = Object.entries(FIRST_VERSIONS).map(async ([method, firstVersion]) => {
    if (!(await client.supports(firstVersion))) return [method, undefined];
    const outcome = await client.read(method as ReadMethod, {}).catch((error: unknown) => {
      if (error instanceof ElementError) return error;
      throw error;
    });
    return [method, outcome];
  });
  return Object.fromEntries(await Promise.all(replies)) as Replies;
}

export const resultOf = <T>(outcome: T | ElementError | undefined): T | undefined =>
  outcome instanceof ElementError ? undefined : outcome;

function checkReply(method: ReadMethod, outcome: Replies[ReadMethod]): CheckResult {
  const name = `reply of ${method}`;
  const problem = OPTIONAL.includes(method) ? warning : failed;
  if (outcome === undefined) return skipped(name, "This API version does not have the method.");
  if (isRefusal(outcome)) return skipped(name, "The cluster refuses the method to this account.", outcome.message);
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
  const methods = (Object.keys(FIRST_VERSIONS) as ReadMethod[]).filter((method) => method !== "GetClusterVersionInfo");
  return methods.map((method) => checkReply(method, replies[method]));
}

export async function checkVersions(client: ElementClient, replies: Replies): Promise<CheckResult> {
  const { inUse, current } = await client.versions();
  const element = resultOf(replies.GetClusterVersionInfo)?.clusterVersion;
  const found = `${element ? `Element ${element}` : "The cluster does not tell this account its Element version. It"} serves API version ${current}, and the provider uses ${inUse}.`;
  const remedy =
    inUse === current ? "Upgrade Element to use them." : "Leave the API version unset to use the cluster's own.";
  if (await client.supports(12)) return ok("versions", found);
  if (await client.supports(10))
    return warning("versions", `${found} IdP admins, IdpAuthentication and endSessions need 12.0. ${remedy}`);
  return failed("versions", `${found} LoginBanner needs 10.0, and single sign-on needs 12.0. ${remedy}`);
}
