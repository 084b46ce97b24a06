import { pick, type Props, UNKNOWN } from "../../../util/json";
import { makePlan } from "../../../lifecycle/plan";
import { mustRemake } from "../../../lifecycle/remake";
import type { Marked, Resource } from "../call";
import { TARGET } from "../../../cluster/settings/sources";
import { type Outputs } from "../codec";

/** The outputs that a create or an update will give, as far as a preview can know them. It makes no request. */
export function predictOutputs(resource: Resource, state: Outputs | undefined, news: Props): Marked {
  const { definition, request } = resource;
  const kept = state && !mustRemake(resource, state, resource.draft(news)) ? state : undefined;
  const addedByCluster = Object.keys(definition.outputs?.shape ?? {}).map((name): [string, unknown] => {
    if (definition.meta.get(name)?.finding) return [name, []];
    return [name, kept?.[name] ?? UNKNOWN];
  });
  const inputs = state ? makePlan(resource, state, news).inputs : pick(news, resource.fields);
  const outputs = { ...Object.fromEntries(addedByCluster), ...inputs, ...pick(news, TARGET) };
  return resource.mark(outputs, [...request.secretInputs, ...(request.secretOutputs ?? [])]);
}
