// Gives each cluster one name for the whole review, and no two clusters the same one.
import { DEFAULT_CLUSTER, SECRET_CLUSTER } from "../../provider/cluster/change";
import { type ClusterEntry, unplacedId } from "../../provider/lifecycle/journal";
import { cached } from "../../provider/util/cached";
import { ofType } from "./journal";
import type { Run } from "./run";

/** What one provider, or one step, tells of a cluster. */
type Mention = Omit<ClusterEntry, "type"> & Pick<Run, "stack"> & { isFromStep?: boolean };

/** A name that the user has given comes before an address, and that before what only a step tells. */
function rankOf({ name, address, isFromStep }: Mention): number {
  if (name === DEFAULT_CLUSTER || name === SECRET_CLUSTER) return 3;
  if (isFromStep) return 2;
  return name === address ? 1 : 0;
}

function mentionsIn({ entries, steps, stack }: Run): Mention[] {
  const fromSteps = steps.flatMap(({ old }) => (old ? { ...old.cluster, isFromStep: true } : []));
  return [...ofType(entries, "cluster"), ...fromSteps].map((mention) => ({ ...mention, stack }));
}

const isPlaced = ({ id, name }: Mention): boolean => id !== unplacedId(name);

/** The IDs that stand for another in this run: an address that has changed, and a name whose address only state knows. */
function aliasesIn(run: Run, mentions: Mention[]): Map<string, string> {
  const placed = mentions.filter(isPlaced);
  const present = new Set(placed.flatMap(({ id, isFromStep }) => (isFromStep ? [] : id)));
  const aliases = new Map<string, string>();
  for (const { id, formerId = id } of placed) if (!present.has(formerId)) aliases.set(formerId, id);
  for (const { id, name } of mentions.filter((mention) => !isPlaced(mention))) {
    const [only, ...others] = new Set(placed.filter((each) => each.name === name).map((each) => each.id));
    aliases.set(id, only !== undefined && others.length === 0 ? only : `${id} in ${run.stateId}`);
  }
  return aliases;
}

/** Names for clusters that share one: each gets its stack, its address or a number, whichever tells them all apart. */
function tellApart(namesakes: Mention[]): string[] {
  const isEnough = (marks: (string | undefined)[]): boolean =>
    marks.every(Boolean) && new Set(marks).size === namesakes.length;
  const marks = [namesakes.map(({ stack }) => stack), namesakes.map(({ address }) => address)].find(isEnough);
  return namesakes.map(({ name }, index) =>
    namesakes.length === 1 ? name : `${name} (${marks?.[index] ?? index + 1})`,
  );
}

export class Clusters {
  private readonly aliases = new Map<Run, Map<string, string>>();
  private readonly mentions = new Map<string, Mention[]>();

  constructor(runs: Run[]) {
    for (const run of runs) {
      const mentions = mentionsIn(run);
      this.aliases.set(run, aliasesIn(run, mentions));
      for (const mention of mentions) cached(this.mentions, this.idIn(run, mention.id), () => []).push(mention);
    }
  }

  /** The review's own ID for a cluster that has this one in a run. */
  idIn(run: Run, id: string): string {
    return this.aliases.get(run)?.get(id) ?? id;
  }

  /** The account that every provider of the cluster logs in with, if there is one. */
  loginOn(id: string): string | undefined {
    const told = this.mentions.get(id)?.filter(({ isFromStep }) => !isFromStep);
    const [only, ...others] = new Set(told?.map(({ login }) => login));
    return others.length === 0 ? only : undefined;
  }

  /** The name of each cluster, by its ID. */
  names(isSecret: (text: string) => boolean): Map<string, string> {
    const shown = ({ name, address, ...rest }: Mention): Mention => ({
      ...rest,
      name: isSecret(name) ? SECRET_CLUSTER : name,
      address: isSecret(address ?? "") ? undefined : address,
    });
    const byName = new Map<string, Mention[]>();
    for (const [id, mentions] of this.mentions) {
      const [best] = mentions.map(shown).sort((a, b) => rankOf(a) - rankOf(b));
      if (best) cached(byName, best.name, () => []).push({ ...best, id });
    }
    return new Map(
      [...byName.values()].flatMap((namesakes) => {
        const names = tellApart(namesakes);
        return namesakes.map(({ id, name }, index): [string, string] => [id, names[index] ?? name]);
      }),
    );
  }
}
