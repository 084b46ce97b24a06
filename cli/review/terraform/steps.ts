// The steps in the JSON of a plan.
import { DEFAULT_CLUSTER } from "../../../provider/cluster/change";
import { addressIn, stepKeyOf } from "../../../provider/hosts/terraform/stepKey";
import type { Props } from "../../../provider/util/json";
import type { OldResource, Step } from "../step";
import { isOurs, type PlanJson, type ResourceChange, sensitiveFields } from "./planJson";

const ACTIONS: Partial<Record<string, Step["action"]>> = {
  "no-op": "keep",
  create: "create",
  delete: "delete",
  forget: "forget",
};

const oldResourceIn = (row: Props, marks: unknown): OldResource => ({
  id: String(row.id),
  values: row,
  secretFields: sensitiveFields(marks),
  cluster: { id: addressIn(row) ?? "", name: DEFAULT_CLUSTER },
});

function stepsOf({ address, type, change }: ResourceChange): Step[] {
  const { actions, before, after, after_unknown: unknown = {}, importing } = change;
  // An action that this release does not know counts as an update, for which a provider has to account.
  const all = [...(importing ? ["import" as const] : []), ...actions.map((action) => ACTIONS[action] ?? "update")];
  return all.map((action, index): Step => {
    const step = { type, name: address, action };
    if (action === "create" || !before) {
      const hasUnknownKey = unknown.username === true || unknown.planned_for === true;
      return { ...step, key: stepKeyOf(type, after ?? {}), hasUnknownKey };
    }
    const precedesCreate = all.indexOf("create") > index;
    return {
      ...step,
      key: stepKeyOf(type, before),
      old: oldResourceIn(before, change.before_sensitive),
      precedesCreate,
    };
  });
}

export const stepsIn = ({ resource_changes: changes = [] }: PlanJson): Step[] =>
  changes.filter(isOurs).flatMap(stepsOf);
