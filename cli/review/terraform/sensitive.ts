// The CLI tells a provider nothing of what is sensitive. The JSON of its plan does, so the review marks the provider's entries.
import { secretSettingsFrom } from "../../../provider/hosts/clusterSecrets";
import { stepKeyOf } from "../../../provider/hosts/terraform/stepKey";
import type { ClusterEntry, JournalChange, ResourceFacts, SecretEntry } from "../../../provider/lifecycle/journal";
import { isJsonObject, type Props, stringsIn } from "../../../provider/util/json";
import type { Entry } from "../journal";
import { isOurs, type PlanJson, type Resource, type Sensitive, sensitiveFields, type StateModule } from "./planJson";

/** The attributes that list accounts. */
const LISTS = ["usernames", "trusted_users"];

/** The attributes that hold a time, with where a sentence has it. */
const TIMES: Partial<Record<string, RegExp>> = {
  reviewed_until: /(?<= up to ).*(?= as reviewed)/,
  expires_at: /(?<= until )\d.* UTC/,
};

function sensitiveIn({ address, type }: Resource, row: Props | null, marks: unknown, unknown: Props = {}): Sensitive[] {
  const fields = sensitiveFields(marks).filter((name) =>
    ["username", "access", ...Object.keys(TIMES), ...LISTS].includes(name),
  );
  if (!row || !isJsonObject(marks) || fields.length === 0) return [];
  const lists = LISTS.filter((name) => fields.includes(name));
  const namesIn = (list: string): string[] =>
    stringsIn([row[list] ?? []].flat().filter((_, index) => marks[list] === true || (marks[list] as unknown[])[index]));
  const key = unknown.username === true || unknown.planned_for === true ? `${type} ` : stepKeyOf(type, row);
  const isKnown = !sensitiveFields(unknown).some((name) => lists.includes(name));
  return [{ key, address, fields, names: isKnown ? lists.flatMap(namesIn) : undefined }];
}

const inState = ({ resources = [], child_modules: children = [] }: StateModule): Sensitive[] => [
  ...resources.filter(isOurs).flatMap((each) => sensitiveIn(each, each.values, each.sensitive_values)),
  ...children.flatMap(inState),
];

/** A plan that has failed lacks the changes of some resources, so their rows in state count too. */
export function sensitiveRows({ resource_changes: changes = [], prior_state: state }: PlanJson): Sensitive[] {
  const planned = changes.filter(isOurs).flatMap(({ change, ...resource }) => {
    const { before, after, before_sensitive: marks, after_sensitive: newMarks } = change;
    // The entries for an update have the key of its old row.
    const [old] = before && change.actions.join() === "update" ? [stepKeyOf(resource.type, before)] : [];
    const next = sensitiveIn(resource, after, newMarks, change.after_unknown);
    return [...sensitiveIn(resource, before, marks), ...next.map((row) => ({ ...row, key: old ?? row.key }))];
  });
  return [...planned, ...inState(state?.values?.root_module ?? {})];
}

/** The settings of these clusters that sensitive variables give. */
export function sensitiveSettings(
  { variables = {}, configuration }: PlanJson,
  clusters: ClusterEntry[],
): SecretEntry[] {
  const declared = configuration?.root_module?.variables ?? {};
  const values = Object.entries(variables).flatMap(([name, { value }]) => (declared[name]?.sensitive ? [value] : []));
  return clusters.flatMap((cluster) => secretSettingsFrom(values, cluster));
}

function marked(change: JournalChange, rows: Sensitive[]): JournalChange {
  const own = stringsIn([change.account, change.actor]);
  const secretNames = own.filter((name) => rows.some(({ names }) => names?.includes(name) ?? true));
  const times = rows.flatMap(({ fields }) => fields).flatMap((field) => TIMES[field] ?? []);
  const consequence = times.reduce((text, time) => text?.replace(time, "a secret time"), change.consequence);
  return { ...change, secretNames, consequence };
}

/** Without `rows`, the CLI has not told what is sensitive, and so any name may be. `keys` are those of the run's steps. */
export function withSensitive(entries: Entry[], rows: Sensitive[] | undefined, keys: Set<string>): Entry[] {
  const rowsOf = ({ stepKey }: ResourceFacts): Sensitive[] =>
    rows?.filter(({ key }) => key === stepKey || (!keys.has(stepKey) && stepKey.startsWith(key))) ?? [
      { key: stepKey, address: "", fields: ["username"] },
    ];
  return entries.map((entry) => {
    if (!("changes" in entry)) return entry;
    const own = rowsOf(entry);
    if (own.length === 0) return entry;
    return {
      ...entry,
      name: own.find(({ key, address }) => key === entry.stepKey && address)?.address,
      secretFields: own.flatMap(({ fields }) => fields),
      changes: entry.changes.map((change) => marked(change, own)),
    };
  });
}
