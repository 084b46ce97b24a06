// The clusters whose settings are in a program and not in its config: explicit providers, and the input `connection`.
// Only a stack's state tells of those.
import * as z from "zod";
import { SETTING_NAMES } from "../../provider/cluster/settings/sources";
import { isDefaultProvider, isOurType, parseUrn } from "../../provider/hosts/pulumi/urn";
import { isJsonObject, mapValues, pick, type Props, tryParseJson } from "../../provider/util/json";
import { SIGNATURE_KEY } from "../../provider/util/storableText";
import { readFromStack } from "./pulumiCli";

const PROVIDER_TYPE = "pulumi:providers:element";

const resourceSchema = z.object({
  urn: z.string(),
  id: z.string().default(""),
  provider: z.string().optional(),
  inputs: z.looseObject({}).default({}),
});

const stateSchema = z.object({ deployment: z.object({ resources: z.array(resourceSchema).default([]) }) });

type SavedResource = z.output<typeof resourceSchema>;

export interface SavedCluster {
  /** The name that `import` gave the cluster, or else its provider's name, or else its endpoint. */
  name: string;
  settings: Props;
  /** Whether a missing username or password comes from the stack's config. An explicit provider's does not. */
  inheritsConfig: boolean;
}

/** An exported secret holds its value as JSON text. */
function reveal(value: unknown): unknown {
  if (!isJsonObject(value)) return value;
  const isSecret = SIGNATURE_KEY in value && typeof value.plaintext === "string";
  return isSecret ? reveal(tryParseJson(String(value.plaintext))) : mapValues(value, reveal);
}

/** `import` starts the name of each resource with that of its cluster, as in `east/backup`. */
const clusterNameIn = (resource: SavedResource | undefined): string | undefined =>
  resource && /^(.+)\/[^/]+$/.exec(parseUrn(resource.urn).name)?.[1]?.replaceAll("%3A", ":").replaceAll("%25", "%");

function clusterOf(resource: SavedResource, all: SavedResource[]): SavedCluster | undefined {
  const { type, name } = parseUrn(resource.urn);
  if (type === PROVIDER_TYPE && !isDefaultProvider(name)) {
    const user = all.find(({ provider }) => provider === `${resource.urn}::${resource.id}`);
    const settings = mapValues(pick(resource.inputs, SETTING_NAMES), reveal);
    return { name: clusterNameIn(user) ?? name, settings, inheritsConfig: false };
  }
  const settings = isOurType(type) && reveal(resource.inputs.connection);
  if (!isJsonObject(settings)) return undefined;
  return { name: clusterNameIn(resource) ?? String(settings.endpoint), settings, inheritsConfig: true };
}

/** The settings as the last `pulumi up` saved them, once for each endpoint. Those with no endpoint name no cluster. */
export async function readSavedClusters(stack: string): Promise<SavedCluster[]> {
  const { resources } = (await readFromStack(stack, "state", stateSchema)).deployment;
  const byEndpoint = new Map<unknown, SavedCluster>();
  for (const cluster of resources.flatMap((resource) => clusterOf(resource, resources) ?? [])) {
    const { endpoint } = cluster.settings;
    if (endpoint && !byEndpoint.has(endpoint)) byEndpoint.set(endpoint, cluster);
  }
  return [...byEndpoint.values()];
}
