import { compareClusters, type Identity } from "../cluster/identity";

/** What is known of one resource's hold on one object. It grows as the resource is checked, diffed and created. */
export interface Claim {
  /** The cluster as far as the settings tell without asking it. */
  place?: string;
  identity?: Identity;
  /** Set once the resource really has the object. */
  instance?: string;
}

export type NamedClaim = Claim & { name: string };

const sameCluster = (a: Claim, b: Claim): boolean =>
  (a.place !== undefined && a.place === b.place) ||
  (a.identity !== undefined && b.identity !== undefined && compareClusters(a.identity, b.identity) === "same");

/**
 * Which resources of the running program stand for which objects. The engine treats a renamed resource as a new one
 * and an old one to delete, and deletes last; by then this knows whether the object is still wanted.
 */
export class Claims {
  private readonly byObject = new Map<string, Map<string, NamedClaim>>();

  /** Adds to a resource's claim. Returns the name of another resource that claims the same object, if one does. */
  stake(object: string, name: string, claim: Claim): string | undefined {
    const claims = this.byObject.get(object) ?? new Map<string, NamedClaim>();
    const own = { ...claims.get(name), ...claim, name };
    this.byObject.set(object, claims.set(name, own));
    return this.on(object, own).find((other) => other.name !== name)?.name;
  }

  has(object: string, name: string): boolean {
    return this.byObject.get(object)?.has(name) ?? false;
  }

  /** The claims on an object of one cluster. */
  on(object: string, cluster: Claim): NamedClaim[] {
    return [...(this.byObject.get(object)?.values() ?? [])].filter((claim) => sameCluster(claim, cluster));
  }
}
