// What can happen in one step of the model-based test of the review.
import fc from "fast-check";
import { MARK } from "../support/fixtures";

const oneOf = fc.constantFrom;
const step = (type, fields = {}) => fc.record({ type: fc.constant(type), ...fields }, { noNullPrototype: true });

const slot = oneOf("a", "b", "c");
const cluster = oneOf("east", "west");
const grant = {
  access: fc.uniqueArray(oneOf("read", "volumes", "administrator"), { minLength: 1 }),
  attributes: oneOf({}, { a: 1 }, { a: 2 }),
  password: oneOf(`${MARK}-one`, `${MARK}-two`),
};

const edit = fc.oneof(
  { weight: 3, arbitrary: step("declare", { slot, cluster, ...grant }) },
  step("newUsername", { slot }),
  step("move", { slot }),
  step("rename", { slot }),
  step("taint", { slot }),
  { weight: 2, arbitrary: step("drop", { slots: fc.uniqueArray(slot, { minLength: 1 }) }) },
  { weight: 2, arbitrary: step("option", { slot, option: oneOf("ignoreChanges", "retainOnDelete", "deletedWith") }) },
  { weight: 2, arbitrary: step("endDate", { slot, days: oneOf(-1, 1, 3, undefined) }) },
  step("wait"),
  step("banner", { text: oneOf("One", "Two", undefined) }),
);

const byHand = fc.oneof(
  step("alter", { slot, property: oneOf("access", "attributes", "password"), ...grant }),
  step("remove", { slot }),
  step("intrude"),
  step("comeBack", { slot }),
  step("alterBanner"),
);

/** A transient error that is `applied` is a reply that was lost. */
const fault = fc.record({
  cluster,
  kind: oneOf("reset", "error"),
  name: oneOf("xRefused", "xNotPrimary"),
  method: oneOf(undefined, "AddClusterAdmin", "ModifyClusterAdmin", "RemoveClusterAdmin", "SetLoginBanner"),
  applied: fc.boolean(),
  skip: fc.nat(3),
  times: oneOf(1, Infinity),
});

const reviewStep = fc.record({
  byHand: fc.array(byHand, { maxLength: 2 }),
  edits: fc.array(edit, { minLength: 1, maxLength: 3 }),
  fault: fc.option(fault, { freq: 2, nil: undefined }),
});

/** Each sequence begins with a program that has been applied. */
export const sequence = fc.record({
  hasAllowlist: fc.boolean(),
  first: fc.array(step("declare", { slot, cluster, ...grant }), { minLength: 2, maxLength: 4 }),
  steps: fc.array(reviewStep, { minLength: 3, maxLength: 4 }),
});
