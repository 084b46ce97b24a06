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

/** Each verb as a plan has it, and as drift and the log have it. */
const VERBS = {
  add: ["is added", "was added"],
  addWith: ["is added with", "was added with"],
  adopt: ["is adopted", "was adopted"],
  adoptWith: ["is adopted with", "was adopted with"],
  change: ["is changed", "was changed"],
  changeIn: ["is changed in", "was changed in"],
  disable: ["is disabled", "was disabled"],
  enable: ["is enabled", "was enabled"],
  gain: ["gains", "gained"],
  get: ["gets", "got"],
  getAccess: ["gets the access", "got the access"],
  is: ["is", "was"],
  lose: ["loses", "lost"],
  remove: ["is removed", "was removed"],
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
  /** Ends the sentence, and starts with a comma. */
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

/** A cluster's name or address in a sentence. It needs quotes unless it is plain. */
export const clusterInWords = (cluster: string): string =>
  /^[\w .:[\]()-]+$/.test(cluster) ? cluster : quote(cluster);

/** Such as `"ann" gains "clusterAdmins" on east, and so can make an administrator.` */
export function wordsOf(effect: Effect, origin: Change["origin"], cluster?: string): Word[] {
  const { subject, verb, objects = [], consequence = "" } = effect;
  if (verb === undefined) return subject;
  return [
    ...subject,
    ` ${VERBS[verb][origin === "plan" ? 0 : 1]}`,
    ...(objects.length > 0 ? [" ", ...withCommas(objects)] : []),
    `${cluster === undefined ? "" : ` on ${clusterInWords(cluster)}`}${consequence}.`,
  ];
}

export const describeEffect = (effect: Effect, origin: Change["origin"], cluster?: string): string =>
  inPlainText(wordsOf(effect, origin, cluster));
