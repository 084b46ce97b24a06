// The engine shows a provider one resource at a time. Where a decision or a message depends on the stack's other
// resources, the provider asks the Pulumi CLI for the state, once. The secrets in it stay encrypted.
import * as z from "zod";
import { compareClusters, type Identity } from "../../cluster/identity";
import { TARGET, type Target } from "../../cluster/settings/sources";
import type { OtherResource, OtherResources } from "../../lifecycle/call";
import { cached } from "../../util/cached";
import { omit, pick } from "../../util/json";
import { peek, valuesIn } from "./codec";
import { type Place, runPulumi } from "./runPulumi";
import { secretNames } from "./secretValues";
import { isDefaultProvider, isOurType, parseUrn, providerNameIn, type Urn } from "./urn";

const TIMEOUT_MS = 15_000;

const exportSchema = z.object({
  deployment: z.object({
    resources: z
      .array(
        z.object({
          urn: z.string(),
          id: z.string().optional(),
          external: z.boolean().optional(),
          ignoreChanges: z.array(z.string()).optional(),
          deletedWith: z.string().optional(),
          provider: z.string().default(""),
          outputs: z.looseObject({}).default({}),
        }),
      )
      .default([]),
  }),
});

const listSchema = z.array(z.object({ name: z.string(), updateInProgress: z.boolean().optional() }));

export interface StoredResource extends Urn, OtherResource {
  urn: string;
  /** The URN of the resource whose delete makes the engine skip this one's. */
  deletedWith?: string;
  ignoreChanges?: string[];
  instance?: string;
  cluster?: Identity;
  /** The name of its explicit provider, if it has one. */
  provider?: string;
  target: Target;
}

/** Gives what `pulumi stack export` does. Without a name, it is for the stack that is selected. */
export type ExportStack = (stack: string | undefined, place?: Place) => Promise<unknown>;

const askPulumi = async (args: string[], place?: Place): Promise<unknown> =>
  JSON.parse(await runPulumi(args, TIMEOUT_MS, place));

/** A plugin is not told the stack's organisation, and a bare name would mean the user's default one. */
async function withOrganization(stack: string, place?: Place): Promise<string> {
  if (stack.includes("/")) return stack;
  const all = listSchema.parse(await askPulumi(["stack", "ls", "--json"], place));
  const named = all.filter(({ name }) => name.split("/").at(-1) === stack);
  const [found, another] = named.length > 1 ? named.filter(({ updateInProgress }) => updateInProgress) : named;
  if (!found || another) throw new Error(`It is not clear which stack ${stack} is.`);
  return found.name;
}

export const exportWithCli: ExportStack = async (stack, place) => {
  const flags = stack === undefined ? [] : [`--stack=${await withOrganization(stack, place)}`];
  return askPulumi(["stack", "export", ...flags], place);
};

/** Another provider's outputs may have keys like ours, with another meaning. */
const isOurs = (urn: string): boolean => isOurType(parseUrn(urn).type);

function resourcesIn(exported: unknown): StoredResource[] {
  const managed = exportSchema
    .parse(exported)
    .deployment.resources.filter(({ urn, external }) => isOurs(urn) && !external);
  return managed.map(({ urn, id, provider, outputs, deletedWith, ignoreChanges }) => {
    const name = providerNameIn(provider);
    const [bookkeeping, secretFields] = [peek(outputs), secretNames(outputs)];
    return {
      ...parseUrn(urn),
      ...bookkeeping,
      urn,
      deletedWith,
      ignoreChanges,
      id: bookkeeping.id ?? id,
      provider: isDefaultProvider(name) ? undefined : name,
      target: pick(outputs, TARGET),
      values: valuesIn(parseUrn(urn).type.split(":").at(-1) ?? "", omit(outputs, secretFields)),
      secretFields,
    };
  });
}

export class StackState {
  private readonly loaded = new Map<string | undefined, Promise<StoredResource[] | undefined>>();

  constructor(private readonly exportStack: ExportStack = exportWithCli) {}

  /** The resources of this package that the stack manages. Resolves to `undefined` if the CLI cannot tell. */
  resources(stack: string | undefined): Promise<StoredResource[] | undefined> {
    return cached(this.loaded, stack, () =>
      this.exportStack(stack)
        .then(resourcesIn)
        .catch(() => undefined),
    );
  }

  /** The stack's resources, as the lifecycle asks for them on behalf of one provider. */
  otherResources(stack: string | undefined, provider: string | undefined): OtherResources {
    return {
      onCluster: async (kind, identity) =>
        (await this.resources(stack))?.filter(
          ({ type, cluster }) => type.endsWith(`:${kind}`) && cluster && compareClusters(cluster, identity) === "same",
        ),
      clustersNamed: async (name) => {
        // The selected stack may be another one, which must not be a reason to refuse anything.
        const all = stack === undefined ? [] : await this.resources(stack);
        return all?.flatMap(({ target, cluster, ...each }) =>
          each.provider === provider && target.connection == null && (target.cluster ?? null) === (name ?? null)
            ? (cluster ?? [])
            : [],
        );
      },
    };
  }
}
