// The steps in the events of one run.
import { DEFAULT_CLUSTER, type Outcome } from "../../../provider/cluster/change";
import { secretNames } from "../../../provider/hosts/pulumi/secretValues";
import {
  isDefaultProvider,
  isOurType,
  parseUrn,
  providerNameIn,
  qualifiedName,
  stepKeyOf,
} from "../../../provider/hosts/pulumi/urn";
import { omit, stringsIn } from "../../../provider/util/json";
import { HIDDEN } from "../../../provider/util/redact";
import type { OldResource, Step } from "../step";
import type { EngineEvent, ResourceState, StepMetadata } from "./events";

export interface PulumiStep extends Step {
  urn: string;
  isReplacement: boolean;
}

/** The other operations change nothing, as a refresh does, or stand for several of these, as `replace` does. */
const ACTIONS: Partial<Record<string, Step["action"]>> = {
  same: "keep",
  create: "create",
  "create-replacement": "create",
  update: "update",
  import: "import",
  "import-replacement": "import",
  delete: "delete",
  "delete-replaced": "delete",
};

export const isDelete = ({ op }: StepMetadata): boolean => ACTIONS[op] === "delete";

export const metadataIn = (events: EngineEvent[]): StepMetadata[] =>
  events.flatMap(({ resourcePreEvent }) => resourcePreEvent?.metadata ?? []);

/** Early versions of the CLI do not mark a `get` as external. Its inputs have no more than what picks the cluster. */
const isManaged = ({ external, inputs }: ResourceState): boolean =>
  !external && Object.keys(inputs ?? {}).some((key) => !/^(__|cluster$|connection$)/.test(key));

function actionOf({ op, old }: StepMetadata): Step["action"] | undefined {
  // A `get` takes the place of a resource that has the same ID.
  if (op === "read") return old && isManaged(old) ? "forget" : undefined;
  const stays = old?.retainOnDelete === true || old?.inputs?.__undeclared !== undefined;
  return ACTIONS[op] === "delete" && stays ? "forget" : ACTIONS[op];
}

/** With --run-program, a refresh gives a resource its new options. So `old` is from the run's first step for it. */
function weakeningsOf({ op, new: next }: StepMetadata, old: StepMetadata["old"]): string[] {
  if (!old || !next || !["same", "update"].includes(op)) return [];
  return [
    ...(old.protect && !next.protect ? ["no longer protected from removal"] : []),
    ...(!old.retainOnDelete && next.retainOnDelete ? ["left as it is if the program ever drops it"] : []),
  ];
}

/** The value of a setting, unless the engine has masked it. */
const unmasked = (value: unknown): string | undefined =>
  typeof value === "string" && value !== HIDDEN ? value : undefined;

/** The name of a resource's cluster, for when no provider tells of that cluster. */
function clusterNameOf(events: EngineEvent[], { outputs, provider = "" }: ResourceState, resource: string): string {
  if (typeof outputs?.cluster === "string") return outputs.cluster;
  if ((outputs?.connection ?? outputs?.cluster) != null) return `the cluster of ${resource}`;
  const name = providerNameIn(provider);
  if (!isDefaultProvider(name)) return name;
  const config = events.find(({ preludeEvent }) => preludeEvent)?.preludeEvent?.config;
  return unmasked(config?.["element:name"]) ?? DEFAULT_CLUSTER;
}

function oldResourceIn(events: EngineEvent[], state: ResourceState, resource: string): OldResource {
  const outputs = state.outputs ?? {};
  const secretFields = secretNames(outputs);
  const { address = "" } = (outputs.__cluster ?? {}) as { address?: string };
  return {
    id: stringsIn([outputs.__id, state.id])[0] ?? "",
    values: omit(outputs, secretFields),
    secretFields,
    cluster: { id: address, name: clusterNameOf(events, state, resource) },
  };
}

const idOf = ({ op, urn, old }: StepMetadata): string =>
  JSON.stringify([op, urn, ACTIONS[op] === "delete" && [old?.id, old?.outputs?.__instance]]);

/** How each step has ended, with its resource by then. */
function endsIn(events: EngineEvent[]): Map<string, { outcome: Outcome; state: StepMetadata["new"] }> {
  return new Map(
    events.flatMap(({ resOutputsEvent, resOpFailedEvent }) => {
      const { metadata } = resOutputsEvent ?? resOpFailedEvent ?? {};
      return metadata ? [[idOf(metadata), { outcome: resOutputsEvent ? "done" : "failed", state: metadata.new }]] : [];
    }),
  );
}

export function stepsIn(events: EngineEvent[], isApply: boolean): PulumiStep[] {
  const ends = endsIn(events);
  const ours = metadataIn(events).filter(({ type }) => isOurType(type));
  const firstSteps = new Map(ours.toReversed().map((metadata) => [metadata.urn, metadata]));
  return ours.flatMap((metadata, index): PulumiStep[] => {
    const { op, urn, type } = metadata;
    const action = actionOf(metadata);
    if (!action) return [];
    const name = qualifiedName(parseUrn(urn));
    const end = ends.get(idOf(metadata));
    // What an import has read comes with the end of its step.
    const old = action === "import" ? end?.state : metadata.old;
    // A dynamic provider knows a resource by the name among its inputs or, in a delete, among its outputs.
    const known = (isDelete(metadata) ? old?.outputs : metadata.new?.inputs)?.__resource;
    const isReplacement = op === "delete-replaced";
    const isCreate = (other: StepMetadata): boolean => other.urn === urn && other.op === "create-replacement";
    return [
      {
        key: stepKeyOf(type, typeof known === "string" && !known.includes(HIDDEN) ? known : name),
        type,
        name,
        urn,
        action,
        old: old && action !== "create" ? oldResourceIn(events, old, name) : undefined,
        weakenings: weakeningsOf(metadata, firstSteps.get(urn)?.old),
        outcome: isApply ? (end?.outcome ?? "unknown") : undefined,
        isReplacement,
        precedesCreate: isReplacement && !ours.slice(0, index).some(isCreate),
      },
    ];
  });
}
