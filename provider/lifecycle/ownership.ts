// Which resources of the running program stand for which objects. An engine treats a renamed resource as a new one to
// create and an old one to delete. The claims tell whether the object that is to be deleted is still wanted.
import { ElementError } from "../client/errors";
import { compareClusters, type Identity } from "../cluster/identity";
import { draftOf, type ObjectName } from "../schema/definition";
import { cached } from "../util/cached";
import { digest } from "../util/digest";
import type { Props } from "../util/json";
import { quote } from "../util/quote";
import type { Call } from "./call";

export type ClaimState = "declared" | "acquiring" | "held" | "failed" | "toBeRemoved";

/**
 * - `declare`: the inputs have been checked. A replacement is checked again, and so gives up the object that it had.
 * - `acquire`: a create or an adoption is under way.
 * - `hold`: a plan has kept the object, or a write has succeeded.
 * - `fail`: the check, the create or the adoption has failed.
 * - `remove`: a resource is to be deleted. Its claim is apart from that of a new resource with the same key.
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
}

/** What an event adds to a claim. */
export interface ClaimDetails extends Location {
  /** Whether the resource means to create the object, rather than to keep or adopt it. */
  isNew?: boolean;
  /** The object's ID, while the resource really has the object. */
  objectId?: string;
  /** Whether the resource has adopted the object in this run. */
  isAdopted?: boolean;
  /** Why the resource could not create the object, if it can only adopt it. */
  cannotCreate?: string;
}

/** A resource, and the object that it stands for. The object's names are digests, as they may be secret. */
export interface Claimant extends Required<ObjectName> {
  owner: string;
  /** The resource's name, for messages. */
  resource?: string;
}

export interface Claim extends Claimant, ClaimDetails {
  state: ClaimState;
}

/** Carries claims between the provider processes of one operation. */
export interface ClaimExchange<T = Claim> {
  publish(claim: T): void;
  /** The claims that other processes have published since the last call. */
  collect(): T[];
  /** If claims may have been lost on the way: why, and what to do about it. */
  readonly whyBlind: string | undefined;
}

/** Why an object must not be removed, and whose claim says so. Only `held` is no fault. */
export interface Objection {
  reason: "held" | "notTakenOver" | "cannotCreate" | "perhapsAdopted" | "perhapsSkipped";
  claim: Claim;
}

export function digestName(kind: string, name: ObjectName): Required<ObjectName> {
  const { label, key = label, group = label, traits = [] } = name;
  return { label: digest(label), key: digest(key), group: digest(`${kind} ${group}`), traits };
}

/** Stands for whatever an engine skips because it depends on a resource that has failed. */
const SKIPPED = { label: "", key: "", group: "skipped", traits: [] };

const compare = (a: Location, b: Location): string | undefined =>
  a.identity && b.identity && compareClusters(a.identity, b.identity);

const sameLocation = (a: Location, b: Location): boolean =>
  (a.address !== undefined && a.address === b.address) || compare(a, b) === "same";

function sameObject(a: Claim, b: Claim): boolean {
  if (a.label === b.label || (a.objectId !== undefined && a.objectId === b.objectId)) return true;
  // Two spellings of one name can both be in state only if the cluster has shown that it keeps them apart.
  return a.key === b.key && (a.isNew === true || b.isNew === true);
}

export class Ownership {
  private readonly byGroup = new Map<string, Map<string, Claim>>();

  constructor(private readonly exchange?: ClaimExchange) {}

  /** Moves a claim on by an event. Returns the other claims on the same object, those that are to remove it included. */
  record(claimant: Claimant, event: ClaimEvent, details: ClaimDetails = {}): Claim[] {
    const claims = this.inGroup(claimant.group);
    const owner = event === "remove" ? `${claimant.owner} (removed)` : claimant.owner;
    const old = claims.get(owner);
    const state = TRANSITIONS[old?.state ?? "none"][event] ?? old?.state ?? "declared";
    const objectId = event === "declare" ? undefined : old?.objectId;
    const claim = { ...old, objectId, ...details, ...claimant, owner, state };
    claims.set(owner, claim);
    this.exchange?.publish(claim);
    return this.all(claim.group).filter(
      (other) => other !== claim && sameLocation(other, claim) && sameObject(other, claim),
    );
  }

  /** Notes that a resource has failed on a cluster, so that what depends on it may never be declared. */
  recordFailure({ owner, resource }: Pick<Claimant, "owner" | "resource">, location: Location): void {
    this.record({ ...SKIPPED, owner, resource }, "fail", location);
  }

  get whyBlind(): string | undefined {
    return this.exchange?.whyBlind;
  }

  has({ owner, group }: Claimant): boolean {
    return this.inGroup(group).has(owner);
  }

  /** The program's claims on this object of one cluster, and on objects whose names the cluster might confuse with it. */
  near({ group }: Pick<Claimant, "group">, location: Location): Claim[] {
    return this.all(group).filter((claim) => claim.state !== "toBeRemoved" && sameLocation(claim, location));
  }

  /** Records that an object is to be removed, and returns what stands in the way. */
  remove(claimant: Claimant, objectId: string, location: Location): Objection | undefined {
    this.record(claimant, "remove", { ...location, objectId });
    const near = this.near(claimant, location);
    const mayBeHere = (claim: Claim): boolean => claim.objectId === objectId && compare(claim, location) === "unclear";
    const candidates: [Objection["reason"], Claim | undefined][] = [
      ["held", near.find((claim) => claim.objectId === objectId)],
      ["perhapsSkipped", near.length === 0 ? this.near(SKIPPED, location)[0] : undefined],
      ["notTakenOver", near.find(({ state }) => state === "acquiring" || state === "failed")],
      ["cannotCreate", near.find((claim) => claim.cannotCreate !== undefined && claim.objectId === undefined)],
      ["perhapsAdopted", this.all(claimant.group).find((claim) => claim.isAdopted && mayBeHere(claim))],
    ];
    return candidates.flatMap(([reason, claim]) => (claim ? [{ reason, claim }] : []))[0];
  }

  private all(group: string): Claim[] {
    for (const claim of this.exchange?.collect() ?? []) {
      this.inGroup(claim.group).set(`another process: ${claim.owner}`, claim);
    }
    return [...this.inGroup(group).values()];
  }

  private inGroup(group: string): Map<string, Claim> {
    return cached(this.byGroup, group, () => new Map<string, Claim>());
  }
}

/** A call's resource with the object of these inputs, unless that is not yet known. */
export function claimantOf({ definition, key, name }: Call, inputs: Props): Claimant | undefined {
  const object = definition.identify(draftOf(definition, inputs));
  return object && { ...digestName(definition.kind, object), owner: key, resource: name };
}

/** Records an event for a call's resource. Returns the other claims on its object. */
export function claim(call: Call, inputs: Props, event: ClaimEvent, details?: ClaimDetails): Claim[] {
  const claimant = claimantOf(call, inputs);
  return claimant ? call.operation.ownership.record(claimant, event, details) : [];
}

/** The same, but it fails if another resource declares the object. */
export function claimAlone(call: Call, inputs: Props, event: ClaimEvent, details: ClaimDetails): void {
  const rival = claim(call, inputs, event, details).find(({ state }) => state !== "toBeRemoved");
  if (!rival) return;
  const label = call.definition.identify(draftOf(call.definition, inputs))?.label ?? "it";
  throw declaredTwice(label, rival.resource, call.name);
}

/** `first` and `second` are the names of the resources, if the engine tells them. */
export function declaredTwice(label: string, first?: string, second?: string): ElementError {
  const both = first === undefined || second === undefined ? "Two resources" : `${quote(first)} and ${quote(second)}`;
  return new ElementError(`${both} both declare ${label} on one cluster. Keep one of the two resources.`);
}

export const describeOwner = ({ resource }: Claim): string =>
  resource === undefined ? "another resource" : `the resource ${quote(resource)}`;
