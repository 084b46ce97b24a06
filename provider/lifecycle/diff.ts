import { ElementError } from "../client/errors";
import type { OutputEnvelope } from "./state";
import { compareClusters } from "../cluster/identity";
import type { Resource } from "./resource";
import { type Props, sameJson } from "../util/json";

export interface DiffResult {
  changes: boolean;
  replaces: string[];
  deleteBeforeReplace: boolean;
}

/** Whether new `cluster` or `connection` inputs lead to another cluster. Only a real `up` may ask; a preview guesses. */
async function moves<I extends Props, S extends I>(
  resource: Resource<I, S>,
  olds: OutputEnvelope,
): Promise<boolean | "perhaps"> {
  const { run, props: news } = resource;
  const place = run.place(news);
  if (place === olds.__cluster.address) return false;
  const renamed = olds.cluster !== news.cluster;
  if (!run.applying) return renamed && place !== undefined ? true : "perhaps";

  const cluster = await run.cluster(news);
  const verdict = compareClusters(olds.__cluster, cluster.identity);
  if (verdict !== "alike" || !renamed) return verdict === "other";
  throw new ElementError(
    `Cannot tell whether ${cluster.address} is the cluster that ${resource.label} is on: both show one certificate. Give the provider's account the reporting access, which reads a cluster's UUID, and run \`pulumi refresh\`.`,
  );
}

export const isFilled = (finding: unknown): boolean => finding !== undefined && !sameJson(finding, []);

/** Compares the outputs in state with the program's inputs. A refresh calls it too, with the inputs from before. */
export async function diff<I extends Props, S extends I>(
  resource: Resource<I, S>,
  olds: OutputEnvelope,
): Promise<DiffResult> {
  const { definition, run, props: news } = resource;
  const draft = resource.draft(news);
  const object = resource.object(draft);

  // A new target is a change even when it leads to the same cluster: `read` and `delete` get it from the outputs.
  const retargeted = ["cluster", "connection"].filter((key) => !sameJson(olds[key], news[key]));
  const moved = retargeted.length > 0 && (await moves(resource, olds));
  if (moved === "perhaps") {
    resource.note("if its new settings lead to another cluster, `up` will create it there and remove it here.");
  }
  const replaces: string[] = definition.replaces?.(olds as unknown as S, draft) ?? [];
  if (moved === true) replaces.push(...retargeted);
  if (replaces.length > 0 && olds.__import === news.__import) run.spentImports.add(resource.importKey);

  const inProgram = object !== undefined && run.claims.has(object, resource.name);
  if (inProgram && !moved && replaces.length === 0) {
    const clash = resource.claim(olds, { identity: olds.__cluster, instance: olds.__instance });
    if (clash) throw new ElementError(clash);
  }

  const found = definition.findings?.some((finding) => isFilled(olds[finding])) ?? false;
  return {
    changes: found || retargeted.length > 0 || resource.changes(olds, news).length > 0,
    replaces,
    deleteBeforeReplace: replaces.length > 0 && !moved && object === resource.object(resource.draft(olds)),
  };
}
