// The calls on a cluster's IdP configurations. Each of them finds out by listing what became of a lost reply.
import { ElementError } from "../../client/errors";
import type { IdpConfiguration } from "../../client/objects";
import type { Cluster } from "../../cluster/cluster";
import { sameMetadata } from "./metadata";

export async function listConfigurations({ client }: Cluster): Promise<IdpConfiguration[]> {
  const method = "ListIdpConfigurations";
  if (await client.supports(method)) return (await client.read(method, {})).idpConfigInfos;
  throw new ElementError(`Single sign-on ${await client.tooOldFor(method)}`);
}

export const withId = (all: IdpConfiguration[], id: string): IdpConfiguration | undefined =>
  all.find(({ idpConfigurationID }) => idpConfigurationID === id);

export const withName = (all: IdpConfiguration[], name: string): IdpConfiguration | undefined =>
  all.find(({ idpName }) => idpName === name);

/** Makes a call until a listing shows its effect. */
async function writeUntil(
  cluster: Cluster,
  what: string,
  call: () => Promise<unknown>,
  isDone: (all: IdpConfiguration[]) => boolean,
): Promise<void> {
  await cluster.client.withRetries(async (isRetry) => {
    if (!isRetry || !isDone(await listConfigurations(cluster))) await call();
  });
  if (isDone(await listConfigurations(cluster))) return;
  throw new ElementError(`${cluster.address} accepted the call to ${what}, but its listing does not show that.`);
}

/** The new configuration starts disabled. */
export async function createConfiguration(cluster: Cluster, idpName: string, idpMetadata: string): Promise<void> {
  const { client } = cluster;
  // After a lost reply, a configuration of this name counts as ours only if it has our metadata.
  const isOurs = (found?: IdpConfiguration): boolean =>
    found !== undefined && sameMetadata(found.idpMetadata, idpMetadata);
  await client.withRetries(async (isRetry) => {
    if (isRetry && isOurs(withName(await listConfigurations(cluster), idpName))) return;
    await client.callOnce("CreateIdpConfiguration", { idpName, idpMetadata });
  });
}

export function updateConfiguration(
  cluster: Cluster,
  idpConfigurationID: string,
  changes: { newIdpName?: string; idpMetadata?: string },
): Promise<void> {
  const call = (): Promise<unknown> =>
    cluster.client.callOnce("UpdateIdpConfiguration", { idpConfigurationID, ...changes });
  return writeUntil(cluster, "change the configuration", call, (all) => {
    const live = withId(all, idpConfigurationID);
    if (!live) return false;
    const { newIdpName = live.idpName, idpMetadata = live.idpMetadata } = changes;
    return live.idpName === newIdpName && sameMetadata(live.idpMetadata, idpMetadata);
  });
}

export function enableConfiguration(cluster: Cluster, idpConfigurationID: string): Promise<void> {
  const call = (): Promise<unknown> => cluster.client.callOnce("EnableIdpAuthentication", { idpConfigurationID });
  return writeUntil(
    cluster,
    "turn single sign-on on",
    call,
    (all) => withId(all, idpConfigurationID)?.enabled === true,
  );
}

/** Element has no call that turns off one configuration alone. */
export function disableAllConfigurations(cluster: Cluster): Promise<void> {
  const call = (): Promise<unknown> => cluster.client.callOnce("DisableIdpAuthentication", {});
  return writeUntil(cluster, "turn single sign-on off", call, (all) => !all.some(({ enabled }) => enabled));
}

export function deleteConfiguration(cluster: Cluster, idpConfigurationID: string): Promise<void> {
  const call = (): Promise<unknown> => cluster.client.callOnce("DeleteIdpConfiguration", { idpConfigurationID });
  return writeUntil(cluster, "delete the configuration", call, (all) => !withId(all, idpConfigurationID));
}
