import { compareClusters, type Identity } from "../cluster/identity";
import { cached } from "../util/cached";
import { digest } from "../util/digest";
import type { ObjectName } from "../schema/definition";

/** Which cluster something is on. A preview knows the address at most, and an `up` learns the identity. */
export interface Location {
  address?: string;
  identity?: Identity;
}

/** What is known of a resource's claim. It grows as the resource is checked, diffed and created. */
export interface ClaimDetails extends Location {
  /** Whether the resource means to create the object, rather than to keep or adopt it. */
  isNew?: boolean;
  /** The object's ID, while the resource really has the object. It gives the object up before it is replaced. */
  objectId?: string;
  /** Whether the resource has got its object by an import in this run. */
  isAdopted?: boolean;
  /** Why the resource could not create the object, if it can only adopt it. */
  cannotCreate?: string;
  /** Whether the resource's check or create failed. */
  failed?: boolean;
}

/** That a resource of the running program stands for an object. The object's names are digests, as they may be secret. */
export interface Claim extends ClaimDetails, Required<ObjectName> {
  resource: string;
}

/** Carries claims between the provider processes of one operation. */
export interface ClaimExchange {
  publish(claim: Claim): void;
  /** The claims that other processes have published since the last call. */
  collect(): Claim[];
}

/** The claim that a resource makes when it has failed. It stands for whatever the engine then skips on that cluster. */
export const SKIPPED = { label: "", key: "", group: "skipped", traits: [] };

export function digestName(
  kind: string,
  { label, key = label, group = label, traits = [] }: ObjectName,
): Required<ObjectName> {
  return { label: digest(label), key: digest(key), group: digest(`${kind} ${group}`), traits };
}

function sameLocation(a: Location, b: Location): boolean {
  if (a.address !== undefined && a.address === b.address) return true;
  return a.identity !== undefined && b.identity !== undefined && compareClusters(a.identity, b.identity) === "same";
}

function sameObject(a: Claim, b: Claim): boolean {
  if (a.label === b.label) return true;
  if (a.objectId !== undefined && a.objectId === b.objectId) return true;
  // Two spellings of one name can both be in a stack only if the cluster has shown that it keeps them apart.
  return a.key === b.key && (a.isNew === true || b.isNew === true);
}

/**
 * Which resources of the running program stand for which objects. The engine treats a renamed resource as a new one to
 * create and an old one to delete, and it deletes last. By then, the claims tell whether the object is still wanted.
 */
export class Claims {
  private readonly byGroup = new Map<string, Map<string, Claim>>();

  constructor(private readonly exchange?: ClaimExchange) {}

  /** Adds to a resource's claim. Returns the name of another resource that claims the same object, if there is one. */
  add(resource: string, name: Required<ObjectName>, details: ClaimDetails): string | undefined {
    const claims = this.inGroup(name.group);
    const claim = { ...claims.get(resource), ...details, ...name, resource };
    claims.set(resource, claim);
    this.exchange?.publish(claim);
    return this.near(name, claim).find((other) => other !== claim && sameObject(other, claim))?.resource;
  }

  has(resource: string, name: Required<ObjectName>): boolean {
    return this.inGroup(name.group).has(resource);
  }

  /** The claims on this object of one cluster, and on objects whose names the cluster might confuse with its name. */
  near(name: Required<ObjectName>, location: Location): Claim[] {
    return this.onAnyCluster(name).filter((claim) => sameLocation(claim, location));
  }

  onAnyCluster(name: Required<ObjectName>): Claim[] {
    for (const claim of this.exchange?.collect() ?? []) {
      this.inGroup(claim.group).set(`another process: ${claim.resource}`, claim);
    }
    return [...this.inGroup(name.group).values()];
  }

  private inGroup(group: string): Map<string, Claim> {
    return cached(this.byGroup, group, () => new Map<string, Claim>());
  }
}
