import { TARGET } from "../../../cluster/settings/sources";
import { makePlan, mustRemake } from "../../../lifecycle/plan";
import type { Stored } from "../../../lifecycle/stored";
import { pick, type Props, UNKNOWN } from "../../../util/json";
import type { PulumiCall } from "../call";
import { type Marked, markFound } from "../marks";

/** The outputs that a create or an update will give, as far as a preview can know them. It makes no request. */
export function predictOutputs(call: PulumiCall, stored: Stored | undefined, news: Props): Marked {
  const { fields, outputs, meta } = call.definition;
  const kept = stored && !mustRemake(call, stored, news) ? stored.outputs : {};
  const addedByCluster = Object.keys(outputs?.shape ?? {}).map((name): [string, unknown] => {
    const { finding, outlastsUpdate } = meta.get(name) ?? {};
    if (finding) return [name, outlastsUpdate ? UNKNOWN : []];
    return [name, kept[name] ?? UNKNOWN];
  });
  const inputs = stored ? makePlan(call, stored, news).inputs : pick(news, fields);
  return markFound(call, { ...Object.fromEntries(addedByCluster), ...inputs, ...pick(news, TARGET) });
}
