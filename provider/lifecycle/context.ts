import { isRefusal } from "../client/errors";
import type { Cluster } from "../cluster/cluster";
import type { Context } from "../schema/context";
import type { Live, ObjectName } from "../schema/objects";
import type { Props } from "../util/json";
import { type Call, otherResourcesOn } from "./call";
import { digestName } from "./claims";
import { outcomesOf } from "./outcomes";
import type { Location, ResourceClaim } from "./ownership";
import { hideSecretNames } from "./secretAccounts";

/** What a resource's definition works with during one call that reaches a cluster. */
export interface CallContext extends Context<Props> {
  location: Location;
  /** The state to save after the call has failed with this error, or `undefined` if the cluster is unchanged. */
  progressAfter(error: unknown): Live | undefined;
  /** Runs a write or an import. If it fails, the engine's policy hears of that. */
  notingFailure<T>(work: () => Promise<T>): Promise<T>;
}

export function contextOf(call: Call, cluster: Cluster): CallContext {
  const { definition, operation, report } = call;
  const location = { address: cluster.identity.address, identity: cluster.identity };
  const claimsOn = (kind: string, name: ObjectName): ResourceClaim[] =>
    operation.ownership.claimsOnSimilarNames(digestName(kind, name), location);
  let expected: Live | undefined;
  let recorded: Live | undefined;
  return {
    cluster,
    location,
    outcomes: outcomesOf(call),
    now: call.now,
    warn: report.warn,
    info: report.info,
    beforeWrite: (live) => void (expected = live),
    record: (live) => void (recorded = live),
    progressAfter: (error) => recorded ?? (isRefusal(error) ? undefined : expected),
    isDeclared: (kind, name, id) =>
      claimsOn(kind, name).some((claim) =>
        claim.objectId === undefined ? claim.name.key === digestName(kind, name).key : claim.objectId === id,
      ),
    plansToDelete: (object) => call.plansToDelete?.(object, cluster.identity) ?? false,
    atEnd: (say) => {
      operation.atEnd(say);
    },
    isHeld: (name, id) => claimsOn(definition.kind, name).some(({ objectId }) => objectId === id),
    hideSecretNames: (names) => hideSecretNames(call, cluster, names),
    otherResources: (kind) => otherResourcesOn(call, kind, cluster.identity),

    hasTrait(kind, name, trait) {
      if (claimsOn(kind, name).some((claim) => claim.name.traits.includes(trait))) return true;
      return operation.policy.seesOnlyChanges ? undefined : false;
    },

    async mayBeSecret(field) {
      if (call.isSecret(field)) return true;
      const others = await otherResourcesOn(call, definition.kind, cluster.identity);
      return others?.some(({ secretFields }) => secretFields.includes(field)) ?? true;
    },

    async unavailableReason(kind) {
      const { scope, readState } = operation.wording;
      const hasState = (await otherResourcesOn(call, kind, cluster.identity)) !== undefined;
      return hasState ? operation.ownership.unavailableReason : `Cannot read the ${scope}'s state. ${readState}`;
    },

    notingFailure: (work) =>
      work().catch((error: unknown) => {
        operation.policy.noteFailure?.(call, location);
        throw error;
      }),
  };
}
