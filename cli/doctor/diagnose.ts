import type { Identity } from "../../provider/cluster/identity";
import type { Connector } from "../clusters/connector";
import { checkAccess, checkAccounts, checkSignOn, readAccounts } from "./accounts";
import { checkAddress, checkExpiry, checkKeySize, checkLogin, checkTrust } from "./connection";
import { checkReplies, checkVersions, readReplies, resultOf } from "./replies";
import { type CheckResult, skipped } from "./result";

export interface Diagnosis {
  checks: CheckResult[];
  /** The cluster's newest API version. It is known once the login has worked. */
  apiVersion?: string;
  /** Which cluster it is. That is known once the login has worked. */
  identity?: Partial<Identity>;
}

const NEED_LOGIN = ["versions", "access", "replies", "accounts"];

/** Finds out whether the provider will work on a cluster. It only reads, and runs every check that can run. */
export async function diagnose(connector: Connector): Promise<Diagnosis> {
  const checks: CheckResult[] = [];
  const stop = (reason: string, names: string[]): Diagnosis => ({
    checks: [...checks, ...names.map((name) => skipped(name, reason))],
  });

  const { result: address, presented } = await checkAddress(connector);
  checks.push(address);
  if (!presented) return stop("This needs a connection.", ["certificate", "login", ...NEED_LOGIN]);

  checks.push(checkTrust(connector, presented), checkExpiry(presented), checkKeySize(presented));
  if (presented.distrust !== undefined)
    return stop("No password is sent until the certificate is trusted.", ["login", ...NEED_LOGIN]);

  const { result: login, client } = await checkLogin(connector);
  checks.push(login);
  if (!client) return stop("This needs a login.", NEED_LOGIN);

  const replies = await readReplies(client);
  const accounts = await readAccounts(client, replies);
  checks.push(
    await checkVersions(client, replies),
    ...checkAccess(replies, accounts),
    ...checkReplies(replies),
    ...checkAccounts(replies, accounts),
    checkSignOn(replies, accounts),
  );
  const identity = { uuid: resultOf(replies.GetClusterInfo)?.clusterInfo.uuid, address: client.address };
  return { checks, apiVersion: (await client.versions()).current, identity };
}
