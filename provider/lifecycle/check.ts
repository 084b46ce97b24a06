// The rules about a resource's inputs. They make no request, and need no credentials.
import { TARGET } from "../cluster/settings/sources";
import { draftOf } from "../schema/definition";
import { type Failure, failure, isGarbled, validate } from "../schema/validate";
import { omit, type Props, sameJson, UNKNOWN } from "../util/json";
import { copyPaths } from "../util/paths";
import type { Call } from "./call";
import { changedPaths, fieldsOf, keepIgnored } from "./differences";

export interface CheckOptions {
  /** The inputs in state, or the values of the object that is being adopted. */
  olds?: Props;
  /** The state before any drift that a refresh has recorded. */
  beforeDrift?: Props;
  importing?: boolean;
  /** Without it, there are no warnings. */
  warn?: (text: string) => void;
}

export interface Checked {
  /** The resource's own inputs, with their defaults. */
  inputs: Props;
  draft: Props;
  failures: Failure[];
}

const silence = (): undefined => undefined;

/** Applies the rules that need more than one value, and gives the resource's warnings. */
function applyRules({ definition, operation, now }: Call, draft: Props, options: CheckOptions): Failure[] {
  const { olds, importing = false, warn = silence } = options;
  const { wording } = operation;
  const failures: Failure[] = [];
  const fail = (property: string, reason: string): number => failures.push(failure(wording, property, reason));
  const changed = fieldsOf(changedPaths(definition, olds ?? {}, draft));
  for (const field of changed) {
    const value = draft[field];
    if (isGarbled(value)) {
      const reason = `holds NUL or U+FFFD characters, which come from reading text in the wrong encoding. Save its file as UTF-8${wording.otherEncodings(field)}.`;
      // A cluster may hold garbled text already. An import compares it with the cluster's, and refuses to write it.
      if (importing && !olds) warn(`${wording.field(field)} ${reason}`);
      else fail(field, reason);
    }
    if (definition.meta.get(field)?.secret && typeof value === "string" && /[\r\n]$/.test(value)) {
      fail(
        field,
        "ends in a line break, as `echo` and most files leave one, so nobody could type it. Take the line break off.",
      );
    }
  }
  // A resource that does not change has had its warnings already.
  const isSettled = olds !== undefined && changed.length === 0;
  definition.check?.(draft, { olds, importing, now, wording, fail, warn: isSettled ? silence : warn });
  return failures;
}

/** Parses the inputs and applies every rule to them. */
function parseAndValidate(call: Call, news: Props, options: CheckOptions): Checked {
  const { definition, operation } = call;
  const { olds } = options;
  const { inputs: parsed, failures } = validate(definition.inputs, olds ?? {}, omit(news, TARGET), operation.wording);
  // An input that both the state and the program leave out gets no default, because the plan would show that as a change.
  const leftOut = definition.fields.filter((field) => olds && olds[field] === undefined && news[field] == null);
  const inputs = olds ? keepIgnored(call, olds, omit(parsed, leftOut)) : parsed;
  // An input that has failed its own rule stands as unknown, so that no other rule fails for it too.
  const invalid = Object.fromEntries(failures.map(({ property = "" }) => [property, UNKNOWN]));
  const draft = draftOf(definition, { ...parsed, ...inputs, ...invalid });
  return { inputs, draft, failures: [...failures, ...applyRules(call, draft, options)] };
}

/** The reason why a create with these values would be refused, if any. An existing object may have such values all the same. */
export const obstacleToCreating = (call: Call, values: Props): string | undefined =>
  parseAndValidate(call, draftOf(call.definition, values), {}).failures[0]?.reason;

/** Validates a resource's inputs. It leaves out each failure that is caused by drift alone. */
export function checkInputs(call: Call, news: Props, options: CheckOptions): Checked {
  const { olds, beforeDrift, importing } = options;
  const checked = parseAndValidate(call, news, options);
  if (!olds || !beforeDrift || checked.failures.length === 0) return checked;
  // An engine puts the cluster's values wherever the program ignores changes. Those must not fail a drift check.
  const followed = call.definition.fields.filter((field) => sameJson(news[field], olds[field])).map((field) => [field]);
  const withoutDrift = parseAndValidate(call, copyPaths(news, beforeDrift, followed), { olds: beforeDrift, importing });
  const reasons = withoutDrift.failures.map(({ reason }) => reason);
  return { ...checked, failures: checked.failures.filter(({ reason }) => reasons.includes(reason)) };
}
