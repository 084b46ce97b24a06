// A claim says that a resource stands for an object on a cluster. This file stores claims, and passes them between the
// provider processes of one run. What a claim allows or forbids is for each engine's own rules to say.
import { ElementError } from "../client/errors";
import type { ObjectName } from "../schema/objects";
import { cached } from "../util/cached";
import { digest } from "../util/digest";
import { quote } from "../util/quote";

export interface Claim {
  /** A later claim of the same owner takes this one's place. */
  owner: string;
  /** The object's names as digests, because they may be secret. */
  name: Required<ObjectName>;
  /** The object's ID, while the resource really has the object. */
  objectId?: string;
  /** Whether the resource means to create the object, rather than to keep or adopt it. */
  isNew?: boolean;
}

export function digestName(kind: string, name: ObjectName): Claim["name"] {
  const { label, key = label, group = label, traits = [] } = name;
  return { label: digest(label), key: digest(key), group: digest(`${kind} ${group}`), traits };
}

/** Whether two claims would be about one object if they were on one cluster. */
export function sameObject(a: Claim, b: Claim): boolean {
  if (a.name.label === b.name.label || (a.objectId !== undefined && a.objectId === b.objectId)) return true;
  // Two spellings of one name count as one object while either is new. If both are in state, the cluster keeps them apart.
  return a.name.key === b.name.key && (a.isNew === true || b.isNew === true);
}

/** Carries claims between the provider processes of one run. */
export interface ClaimExchange<T> {
  publish(claim: T): void;
  /** The claims that other processes have published since the last call. */
  collect(): T[];
  /** If claims may have been lost on the way: why, and what to do about it. */
  readonly unavailableReason: string | undefined;
}

/** `T` is a claim on one object. `Unnamed` is a record that names no object, and so may bear on any. */
export class ClaimStore<T extends Claim, Unnamed extends Pick<Claim, "owner">> {
  private readonly byGroup = new Map<string, Map<string, T>>();
  private readonly unnamedByOwner = new Map<string, Unnamed>();

  /** `receive` gives the form in which a claim of another process is kept. */
  constructor(
    readonly exchange: ClaimExchange<T | Unnamed> | undefined,
    private readonly receive: (claim: T | Unnamed) => T | Unnamed,
  ) {}

  /** Keeps a claim without telling the other processes. */
  add(claim: T | Unnamed): void {
    if ("name" in claim) cached(this.byGroup, claim.name.group, () => new Map<string, T>()).set(claim.owner, claim);
    else this.unnamedByOwner.set(claim.owner, claim);
  }

  publish(claim: T | Unnamed): void {
    this.add(claim);
    this.exchange?.publish(claim);
  }

  find({ owner, name }: Pick<Claim, "owner" | "name">): T | undefined {
    return this.byGroup.get(name.group)?.get(owner);
  }

  /** The claims of all processes on this name, and on the names that a cluster might confuse with it. */
  onSimilarNames({ group }: Claim["name"]): T[] {
    this.collect();
    return [...(this.byGroup.get(group)?.values() ?? [])];
  }

  /** The records of all processes that name no object. */
  unnamed(): Unnamed[] {
    this.collect();
    return [...this.unnamedByOwner.values()];
  }

  private collect(): void {
    for (const claim of this.exchange?.collect() ?? []) this.add(this.receive(claim));
  }
}

/** `first` and `second` are the names of the resources, if the engine tells them. */
export function declaredTwice(label: string, first?: string, second?: string): ElementError {
  const both = first === undefined || second === undefined ? "Two resources" : `${quote(first)} and ${quote(second)}`;
  return new ElementError(`${both} both declare ${label} on one cluster. Keep one of the two resources.`);
}
