// Which resources of the running program stand for which objects. An engine treats a renamed resource as a new one to
// create and an old one to delete. The claims tell whether the object that is to be deleted is still wanted.
import { ElementError } from "../client/errors";
import { compareClusters, type Identity } from "../cluster/identity";
import { objectNameOf, type ResourceType, UNCONFIRMED_ID } from "../schema/definition";
import type { Props } from "../util/json";
import { quote } from "../util/quote";
import { type Claim, type ClaimExchange, ClaimStore, declaredTwice, digestName, sameObject } from "./claims";

export type ClaimState = "declared" | "acquiring" | "held" | "failed" | "toBeRemoved";

/**
 * - `declare`: the inputs have been checked. A replacement is checked again, and so gives up the object that it had.
 * - `acquire`: a create or an adoption is under way.
 * - `hold`: a plan has kept the object, or a write has succeeded.
 * - `fail`: the check, the create or the adoption has failed.
 * - `remove`: a resource is to be deleted. Its claim is kept separate from that of a new resource with the same key.
 */
export type ClaimEvent = "declare" | "acquire" | "hold" | "fail" | "remove";

/** The next state for each state and event. An event that a row lacks leaves the claim's state as it is. */
// prettier-ignore
const TRANSITIONS: Record<ClaimState | "none", Partial<Record<ClaimEvent, ClaimState>>> = {
  none:        { declare: "declared", acquire: "acquiring", hold: "held", fail: "failed", remove: "toBeRemoved" },
  declared:    {                      acquire: "acquiring", hold: "held", fail: "failed" },
  acquiring:   {                                            hold: "held", fail: "failed" },
  held:        { declare: "declared", acquire: "acquiring",               fail: "failed" },
  failed:      {                      acquire: "acquiring" },
  toBeRemoved: {},
};

/** Which cluster something is on. A plan knows the address at most, and a write learns the identity. */
export interface Location {
  address?: string;
  identity?: Identity;
  /** If no endpoint is set: the cluster's name in the settings, or `null` for the default cluster. */
  clusterName?: unknown;
}

/** What an event adds to a claim. */
export interface ClaimDetails extends Location, Pick<Claim, "isNew" | "objectId"> {
  /** Whether the resource has adopted the object in this run. */
  isAdopted?: boolean;
  /** Why the resource could not create the object, if it can only adopt it. */
  cannotCreate?: string;
}

/** A resource, and the object that it stands for. */
export interface Claimant extends Pick<Claim, "owner" | "name"> {
  /** The resource's name, for messages. */
  resource?: string;
}

export interface ResourceClaim extends Claimant, ClaimDetails {
  state: ClaimState;
}

/** A resource whose write or import has failed. The engine then skips what depends on it, whichever objects that declares. */
export type FailedResource = Omit<Claimant, "name"> & Location;

/** What the provider processes of one run tell each other. */
export type SharedRecord = ResourceClaim | FailedResource;

/** A resource of the program. */
export interface DeclaredResource {
  definition: ResourceType;
  /** It is opaque, and unique among the program's resources. */
  key: string;
  /** The resource's name, for messages, if the engine tells it. */
  name?: string;
}

/** Why an object must not be removed, and whose claim says so. `held` skips the delete. `notTakenOver` fails it. */
export interface Objection {
  reason: "held" | "notTakenOver";
  claim: ResourceClaim;
}

const sameLocation = (a: Location, b: Location): boolean =>
  (a.address !== undefined && a.address === b.address) ||
  (a.clusterName !== undefined && a.clusterName === b.clusterName) ||
  (a.identity !== undefined && b.identity !== undefined && compareClusters(a.identity, b.identity) === "same");

/** Those of the claims by which the program wants an object on this cluster. */
export const wantedAt = (claims: ResourceClaim[], location: Location): ResourceClaim[] =>
  claims.filter((claim) => claim.state !== "toBeRemoved" && sameLocation(claim, location));

/** A resource with the object of these inputs, unless that is not yet known. */
export function claimantOf({ definition, key, name }: DeclaredResource, inputs: Props): Claimant | undefined {
  const object = objectNameOf(definition, inputs);
  return object && { name: digestName(definition.kind, object), owner: key, resource: name };
}

export const describeOwner = ({ resource }: Pick<Claimant, "resource">): string =>
  resource === undefined ? "another resource" : `the resource ${quote(resource)}`;

/** The error for a delete that another resource stands in the way of. `reason` follows that resource's name. */
export const notDeleted = (other: Pick<Claimant, "resource">, reason: string): ElementError =>
  new ElementError(`Not deleted, because ${describeOwner(other)} ${reason}`);

export class Ownership {
  readonly claims: ClaimStore<ResourceClaim, FailedResource>;

  constructor(exchange?: ClaimExchange<SharedRecord>) {
    this.claims = new ClaimStore<ResourceClaim, FailedResource>(exchange, (claim) => ({
      ...claim,
      // A resource that moves to another provider has one key in two processes.
      owner: `another process: ${claim.owner}`,
      // Another process has other settings, in which the same name may stand for another cluster.
      clusterName: undefined,
    }));
  }

  /** Applies an event to a claim. Returns the other claims on the same object, including those that are to remove it. */
  record(claimant: Claimant, event: ClaimEvent, details: ClaimDetails = {}): ResourceClaim[] {
    const owner = event === "remove" ? `${claimant.owner} (removed)` : claimant.owner;
    const old = this.claims.find({ ...claimant, owner });
    const state = TRANSITIONS[old?.state ?? "none"][event] ?? old?.state ?? "declared";
    const objectId = event === "declare" ? undefined : old?.objectId;
    const claim = { ...old, objectId, ...details, ...claimant, owner, state };
    if (claim.objectId === UNCONFIRMED_ID) claim.objectId = undefined;
    this.claims.publish(claim);
    return this.claims
      .onSimilarNames(claim.name)
      .filter((other) => other !== claim && sameLocation(other, claim) && sameObject(other, claim));
  }

  /** Records an event for the object that a resource's inputs name. Returns the other claims on that object. */
  claim(resource: DeclaredResource, inputs: Props, event: ClaimEvent, details?: ClaimDetails): ResourceClaim[] {
    const claimant = claimantOf(resource, inputs);
    return claimant ? this.record(claimant, event, details) : [];
  }

  /** Records an event as `claim` does, and fails if another resource declares the object. */
  claimExclusively(resource: DeclaredResource, inputs: Props, event: ClaimEvent, details: ClaimDetails): void {
    const rival = this.claim(resource, inputs, event, details).find(({ state }) => state !== "toBeRemoved");
    if (!rival) return;
    throw declaredTwice(objectNameOf(resource.definition, inputs)?.label ?? "it", rival.resource, resource.name);
  }

  /** Gives up the claim that a resource has on the object of these inputs. */
  release(resource: DeclaredResource, inputs: Props): void {
    const claimant = claimantOf(resource, inputs);
    if (claimant) this.claims.publish({ ...claimant, state: "toBeRemoved" });
  }

  noteFailure({ key, name }: DeclaredResource, location: Location): void {
    this.claims.publish({ owner: key, resource: name, ...location });
  }

  /** A resource that has failed on this cluster, in any process of the run. */
  failureAt(location: Location): FailedResource | undefined {
    return this.claims.unnamed().find((failed) => sameLocation(failed, location));
  }

  get unavailableReason(): string | undefined {
    return this.claims.exchange?.unavailableReason;
  }

  /** The program's claims on this object of one cluster, and on objects whose names the cluster might confuse with it. */
  claimsOnSimilarNames(name: Claim["name"], location: Location): ResourceClaim[] {
    return wantedAt(this.claims.onSimilarNames(name), location);
  }

  /** Records that an object is to be removed, and returns what stands in the way. */
  remove(claimant: Claimant, objectId: string, location: Location): Objection | undefined {
    this.record(claimant, "remove", { ...location, objectId });
    const others = this.claimsOnSimilarNames(claimant.name, location);
    const holder = others.find((claim) => claim.objectId === objectId);
    if (holder) return { reason: "held", claim: holder };
    const taker = others.find(({ state }) => state === "acquiring" || state === "failed");
    return taker && { reason: "notTakenOver", claim: taker };
  }
}
