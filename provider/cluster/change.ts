// A plan, a refresh and the event log all tell of changes to access, and all do it in this one form.
import { cached } from "../util/cached";
import { mapTexts, withoutUndefined } from "../util/json";
import { quote } from "../util/quote";
import { storableText } from "../util/storableText";
import { inPlainText, withCommas, type Word } from "./words";

/** Worst first. */
export const SEVERITIES = ["high", "medium", "low"] as const;

export type Severity = (typeof SEVERITIES)[number];

export const worstOf = (items: { severity: Severity }[]): Severity =>
  SEVERITIES.find((severity) => items.some((item) => item.severity === severity)) ?? "low";

/** Who made a change, as far as the event log shows it. */
export interface Author {
  actor?: string;
  ip?: string;
  /** In ISO 8601. */
  time?: string;
  eventId?: number;
}

/** Every JSON form of a change has these members, so they are a stored format. */
export interface Change extends Author {
  origin: "plan" | "drift" | "log";
  severity: Severity;
  cluster: string;
  /** One sentence, which names neither the cluster nor the author. */
  text: string;
  account?: string;
}

/** What has come of a planned change in an apply. It is `skipped` if it was never sent, and `unknown` if nothing confirms it. */
export type Outcome = "done" | "failed" | "skipped" | "unknown";

/** Each verb as a plan has it, as drift and the log have it, and after "was to". */
const VERBS = {
  add: ["is added", "was added", "be added"],
  addWith: ["is added with", "was added with", "be added with"],
  adopt: ["is adopted", "was adopted", "be adopted"],
  adoptWith: ["is adopted with", "was adopted with", "be adopted with"],
  change: ["is changed", "was changed", "be changed"],
  changeIn: ["is changed in", "was changed in", "be changed in"],
  disable: ["is disabled", "was disabled", "be disabled"],
  enable: ["is enabled", "was enabled", "be enabled"],
  gain: ["gains", "gained", "gain"],
  get: ["gets", "got", "get"],
  getAccess: ["gets the access", "got the access", "get the access"],
  is: ["is", "was", "be"],
  keep: ["keeps", "kept", "keep"],
  lose: ["loses", "lost", "lose"],
  remove: ["is removed", "was removed", "be removed"],
} as const;

/**
 * One thing that happens to access, wherever it comes from. `effects.ts` has them all. It holds no password. The monitor keeps
 * effects in state, so these members and the keys of the verbs are a stored format.
 */
export interface Effect {
  severity: Severity;
  subject: Word[];
  /** Without one, the subject is a whole sentence. */
  verb?: keyof typeof VERBS;
  /** They follow the verb. */
  objects?: Word[];
  /** Ends the sentence, and starts with a comma or a space. */
  consequence?: string;
  account?: string;
  /** What it does to an account. One call can change several parts. */
  part?: "addition" | "access" | "attributes" | "password";
}

/** An effect that the event log shows, with its author. */
export type LoggedEffect = Effect & Author;

/** The effect in a form that any engine can store. */
export const toLogged = (effect: Effect, author?: Author): LoggedEffect =>
  mapTexts(withoutUndefined({ ...effect, ...author }), storableText) as LoggedEffect;

/** Equal for effects that do the same thing, whatever they say of its consequence. Two logged calls are two things. */
export const essenceOf = ({ subject, verb, objects = [], account }: Effect, eventId?: number): string =>
  JSON.stringify([subject, verb, objects, account, eventId]);

/** Equal for the effects that one write to an account brings about or undoes. Its removal undoes its addition. */
export const topicOf = ({ account, part, verb }: Effect): string =>
  JSON.stringify([account, verb === "remove" ? "addition" : part]);

/** Joins the effects that differ only in their objects, such as two access types that one account gains. */
export function joinEffects<T extends Effect>(effects: T[]): T[] {
  const groups = new Map<string, T>();
  for (const effect of effects) {
    const key = JSON.stringify({ ...effect, objects: undefined });
    const group = cached(groups, key, () => ({ ...effect, objects: [] }));
    const objects = [...(group.objects ?? []), ...(effect.objects ?? [])];
    group.objects = [...new Map(objects.map((word) => [JSON.stringify(word), word])).values()];
  }
  return [...groups.values()];
}

/** The effect without its account's name. The resource that has the account stands for it. */
export const withoutAccount = <T extends Effect>(effect: T, resource: Word[]): T => ({
  ...effect,
  subject: ["A secret account of ", ...resource],
  account: undefined,
});

/** The name of a cluster that has none, where not even its endpoint is set. */
export const DEFAULT_CLUSTER = "the default cluster";

export const SECRET_CLUSTER = "a cluster whose name is secret";

/** A cluster's name or address in a sentence. It needs quotes unless it is plain. */
export const clusterInWords = (cluster: string): string =>
  /^[\w .:[\]()-]+$/.test(cluster) ? cluster : quote(cluster);

function verbIn(verb: keyof typeof VERBS, origin: Change["origin"], outcome?: Outcome): string {
  const [present, past, infinitive] = VERBS[verb];
  if (origin !== "plan") return past;
  if (outcome === undefined) return present;
  if (outcome !== "done") return `was to ${infinitive}`;
  // What the apply has made so is still so.
  return verb === "is" ? present : past;
}

interface Circumstances {
  cluster?: string;
  outcome?: Outcome;
}

/** Such as `"ann" gains "clusterAdmins" on east, and so can make an administrator.` */
export function wordsOf(effect: Effect, origin: Change["origin"], { cluster, outcome }: Circumstances = {}): Word[] {
  const { subject, verb, objects = [] } = effect;
  if (verb === undefined) return subject;
  const isInForce = outcome === undefined || (origin === "plan" && outcome === "done");
  const consequence = isInForce ? effect.consequence : undefined;
  return [
    ...subject,
    ` ${verbIn(verb, origin, outcome)}`,
    ...(objects.length > 0 ? [" ", ...withCommas(objects)] : []),
    `${cluster === undefined ? "" : ` on ${clusterInWords(cluster)}`}${consequence ?? ""}.`,
  ];
}

export const describeEffect = (effect: Effect, origin: Change["origin"], cluster?: string): string =>
  inPlainText(wordsOf(effect, origin, { cluster }));
