// What must not be done to single sign-on. Each of these refuses before the write that it concerns.
import { ElementError } from "../../client/errors";
import type { IdpConfiguration } from "../../client/objects";
import type { Cluster } from "../../cluster/cluster";
import { AlreadyExistsError } from "../../cluster/errors";
import { quote, quoteAll } from "../../util/quote";
import { stepsToTrust } from "./fields";
import { metadataProblem } from "./metadata";

/** Any other configuration that is enabled counts as drift, so the next repair would turn off the one that is in use. */
export const inUseProblem = (names: string[]): string =>
  `is on through another configuration, ${quoteAll(names)}, which a repair would turn off. Turn that one off by hand first, or manage it instead.`;

export function refuseBeside({ address, wording }: Cluster, inUse: IdpConfiguration): AlreadyExistsError {
  return new AlreadyExistsError(
    `Single sign-on at ${address} ${inUseProblem([inUse.idpName])} It needs ${wording.assign("idpName", quote(inUse.idpName))} and its own metadata.`,
    inUse.idpConfigurationID,
  );
}

/** To switch one configuration turns all others off. `plannedIds` are those for which the plan has said so. */
export function guardOthers(
  { address, wording }: Cluster,
  others: IdpConfiguration[],
  plannedIds: string[] = [],
): void {
  const unplanned = others.filter(({ idpConfigurationID }) => !plannedIds.includes(idpConfigurationID));
  if (unplanned.length === 0) return;
  throw new ElementError(
    `Single sign-on was not switched, because that would turn off ${quoteAll(unplanned.map(({ idpName }) => idpName))} on ${address}, and the plan did not show that. To turn it off, run ${wording.repair}.`,
  );
}

/** The check has seen the declared metadata. This is the metadata that the cluster is to have, which may be its own. */
export function guardMetadata({ address, wording }: Cluster, idpMetadata: string): void {
  const problem = metadataProblem(idpMetadata);
  if (problem === undefined) return;
  throw new ElementError(
    `Refusing to have single sign-on on at ${address}: its ${wording.field("idpMetadata")} ${problem} If someone has changed it on the cluster, run ${wording.repair}.`,
  );
}

export function refuseUntrusted({ address, wording }: Cluster): ElementError {
  return new ElementError(
    `Refusing to turn single sign-on on: ${address} makes its SAML certificate only with this configuration, and nobody could log in to the UI until the identity provider trusts it. ${stepsToTrust(wording)}`,
  );
}
