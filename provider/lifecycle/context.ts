import { isRefusal } from "../client/errors";
import type { Cluster } from "../cluster/cluster";
import { omit, type Props } from "../util/json";
import { digestName, type Location } from "./ownership";
import type { Context, Live, ObjectName } from "../schema/definition";
import type { Resource } from "../hosts/pulumi/call";
import type { StoredResource } from "../hosts/pulumi/stackState";

/** What a resource's definition works with during one call that reaches a cluster. */
export class CallContext implements Context<Props> {
  readonly warn: (text: string) => void;
  readonly info: (text: string) => void;
  private expected?: Live;
  private recorded?: Live;

  private constructor(
    private readonly resource: Resource,
    readonly cluster: Cluster,
  ) {
    this.warn = resource.warn;
    this.info = resource.info;
  }

  /** Connects to the cluster that these inputs or outputs pick. */
  static async open(resource: Resource, target: Props): Promise<CallContext> {
    return new CallContext(resource, await resource.operation.clusters.cluster(target));
  }

  get location(): Location {
    return { address: this.cluster.identity.address, identity: this.cluster.identity };
  }

  readonly beforeWrite = (live: Live): void => {
    this.expected = live;
  };

  readonly record = (live: Live): void => {
    this.recorded = live;
  };

  readonly isDeclared = (kind: string, object: ObjectName, id: string): boolean => {
    const name = digestName(kind, object);
    const claims = this.resource.operation.ownership.near(name, this.location);
    return claims.some(({ objectId, key }) => (objectId === undefined ? key === name.key : objectId === id));
  };

  readonly hasTrait = (kind: string, object: ObjectName, trait: string): boolean =>
    this.resource.operation.ownership
      .near(digestName(kind, object), this.location)
      .some(({ traits }) => traits.includes(trait));

  readonly mayBeSecret = async (field: string): Promise<boolean> => {
    if (this.resource.isMarkedSecret(field)) return true;
    const stored = await this.storedOfKind(this.resource.definition.kind);
    return stored?.some(({ secretOutputs }) => secretOutputs.includes(field)) ?? true;
  };

  /** The stack's resources of one kind on this cluster, unless the CLI cannot tell. */
  storedOfKind(kind: string): Promise<StoredResource[] | undefined> {
    const { operation, request } = this.resource;
    return operation.stackState.onCluster(request.stack, kind, this.cluster.identity);
  }

  readonly storedWithId = async (kind: string, id: string): Promise<Props[]> => {
    const stored = await this.storedOfKind(kind);
    return (stored ?? [])
      .filter((each) => each.id === id)
      .map(({ outputs, secretOutputs }) => omit(outputs, secretOutputs));
  };

  readonly isHeld = (object: ObjectName, id: string): boolean => {
    const { definition, operation } = this.resource;
    const claims = operation.ownership.near(digestName(definition.kind, object), this.location);
    return claims.some(({ objectId }) => objectId === id);
  };

  /** Runs a write or an import. If it fails, the engine skips the resources that depend on it, unseen by any provider. */
  async noteFailureOf<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      const { definition, operation, request } = this.resource;
      // A resource that has no object, such as the allowlist, has nothing for others to depend on.
      if (definition.find)
        operation.ownership.recordFailure({ owner: this.resource.label, resource: request.name }, this.location);
      throw error;
    }
  }

  /** What state should hold after the call has failed with this error. There is nothing if the cluster is unchanged. */
  progressAfter(error: unknown): Live | undefined {
    return this.recorded ?? (isRefusal(error) ? undefined : this.expected);
  }
}
