// What Pulumi's deletes mean, in the words that each resource has for them.
import * as z from "zod";
import { type Effect, withoutAccount } from "../../provider/cluster/change";
import { DEFAULT_CLUSTER } from "../../provider/cluster/targetSettings";
import { nameIn } from "../../provider/cluster/words";
import { decode } from "../../provider/hosts/pulumi/codec";
import { secretNames } from "../../provider/hosts/pulumi/secretValues";
import { isDefaultProvider } from "../../provider/hosts/pulumi/settings";
import { dynamicType, parseUrn, pluginType, qualifiedName } from "../../provider/hosts/pulumi/urn";
import { CONFIG_WORDING } from "../../provider/hosts/pulumi/wording";
import type { JournalChange, ResourceEntry } from "../../provider/lifecycle/journal";
import { stateOf, type Stored } from "../../provider/lifecycle/stored";
import { RESOURCES } from "../../provider/resources";
import { objectNameOf, type ResourceType } from "../../provider/schema/definition";
import type { PlannedEffect } from "../../provider/schema/plan";
import { digest } from "../../provider/util/digest";
import { omit, tryParseJson } from "../../provider/util/json";

const stepSchema = z.object({
  op: z.string(),
  urn: z.string(),
  old: z
    .object({
      id: z.string().default(""),
      provider: z.string().default(""),
      retainOnDelete: z.boolean().default(false),
      outputs: z.looseObject({}).nullish(),
    })
    .nullish(),
});

type DeleteStep = z.output<typeof stepSchema>;

const eventSchema = z.object({ resourcePreEvent: z.object({ metadata: stepSchema }) });

export interface Deletion {
  instance?: string;
  cluster: string;
  /** The digest of its object's label. */
  label?: string;
  changes: JournalChange[];
}

/** Stands for a username that the engine has masked. */
const MASKED = "[secret]";

function clusterOf({ urn, old }: DeleteStep, stored: Stored, neighbour: ResourceEntry | undefined): string {
  if (typeof stored.target.cluster === "string") return stored.target.cluster;
  // A reference to a provider is its URN and its ID.
  const provider = parseUrn(old?.provider.replace(/::[^:]*$/, "") ?? "").name;
  const hasOwnTarget = (old?.outputs?.connection ?? old?.outputs?.cluster) != null;
  if (!hasOwnTarget && !isDefaultProvider(provider)) return provider;
  return neighbour?.cluster ?? (hasOwnTarget ? `the cluster of ${parseUrn(urn).name}` : DEFAULT_CLUSTER);
}

function effectsOf(
  definition: ResourceType,
  { old }: DeleteStep,
  stored: Stored,
  loginDigest: string | undefined,
): PlannedEffect[] {
  const { username, access } = stored.inputs;
  const isLogin = typeof username === "string" && access !== undefined && digest(username) === loginDigest;
  const effects = definition.describePlan({
    before: { username: MASKED, ...stateOf(stored) },
    login: isLogin ? username : undefined,
    writes: () => false,
    isSecret: () => false,
    wording: CONFIG_WORDING,
  });
  // A resource that has no object, such as the monitor, stops working whether it is retained or not.
  if (!old?.retainOnDelete || !definition.find) return effects;
  return effects.map(({ subject, account, severity }) => ({
    subject,
    account,
    severity,
    verb: "is",
    objects: ["no longer managed"],
    consequence: ", and stays as it is",
  }));
}

function describeDelete(step: DeleteStep, entries: ResourceEntry[]): Deletion[] {
  const urn = parseUrn(step.urn);
  const definition = RESOURCES.find(({ kind }) => [dynamicType(kind), pluginType(kind)].includes(urn.type));
  if (!definition) return [];
  const outputs = step.old?.outputs ?? {};
  const stored = decode(definition, step.old?.id ?? "", omit(outputs, secretNames(outputs)));
  const { address } = (stored as Partial<Stored>).cluster ?? {};
  const neighbour = entries.find((entry) => entry.isDeclared && address !== undefined && entry.address === address);
  const cluster = clusterOf(step, stored, neighbour);
  const name = objectNameOf(definition, stored.inputs);
  const label = name && digest(name.label);

  // After a rename, another resource stands for the object, and the provider leaves it on the cluster.
  const isHandedOver =
    step.op === "delete" &&
    definition.find !== undefined &&
    label !== undefined &&
    entries.some((entry) => entry.isDeclared && entry.cluster === cluster && entry.object?.label === label);
  const effects = stored.isGone || isHandedOver ? [] : effectsOf(definition, step, stored, neighbour?.login);
  const concealed = (effect: Effect): Effect =>
    effect.account === MASKED ? withoutAccount(effect, [`${definition.kind} `, nameIn(qualifiedName(urn))]) : effect;
  const changes = effects.map(({ refusal, ...effect }): JournalChange => {
    const consequence =
      refusal === undefined
        ? effect.consequence
        : ", which the apply will refuse, because the provider logs in with it";
    return { ...concealed({ ...effect, consequence }), origin: "plan", cluster };
  });
  return [{ instance: stored.instance, cluster, label, changes }];
}

/** There is no result if an event cannot be read. */
export function describeDeletes(events: string[], entries: ResourceEntry[]): Deletion[] | undefined {
  const { data } = z.array(eventSchema).safeParse(events.map(tryParseJson));
  return data?.flatMap(({ resourcePreEvent }) => describeDelete(resourcePreEvent.metadata, entries));
}
