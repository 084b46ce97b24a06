// What can happen in one round of the model-based test.
import fc from "fast-check";
import { QUIRK_VALUES } from "../../simulator/quirks";
import { MARK } from "../support/fixtures";

const oneOf = fc.constantFrom;
const step = (type, fields = {}) => fc.record({ type: fc.constant(type), ...fields }, { noNullPrototype: true });

export const quirks = fc.record(
  Object.fromEntries(Object.entries(QUIRK_VALUES).map(([name, values]) => [name, oneOf(...values)])),
);

const slot = oneOf("A", "B");
const grant = {
  access: fc.uniqueArray(oneOf("read", "volumes", "clusterAdmin", "administrator"), { minLength: 1 }),
  attributes: oneOf({}, { a: 1 }, { a: 2, b: { c: null } }, { b: {} }),
  password: oneOf(`${MARK}-one`, `${MARK}-two`),
};
const text = oneOf("One", "Two\r\nlines\n", "");

/** The dynamic host, or one of two processes of the plugin. */
const provider = oneOf("dynamic", "first", "second");

const declaration = {
  slot,
  provider,
  ...grant,
  authMethod: oneOf("Cluster", "Cluster", "Ldap", "Idp"),
  hasSecret: oneOf(false, false, true),
  ignoreChanges: oneOf([], [], ["access"], ["attributes.seen"]),
};

const edit = fc.oneof(
  { weight: 5, arbitrary: step("declare", declaration) },
  step("newUsername", { slot }),
  step("respell", { slot }),
  {
    weight: 2,
    arbitrary: step("move", { slot, provider, renames: fc.boolean(), by: oneOf("username", "id", "alias") }),
  },
  step("respellImport", { slot }),
  step("drop", { slot }),
  step("declareBanner", {
    provider,
    import: oneOf(undefined, undefined, "login-banner", "banner"),
    text,
    enabled: fc.boolean(),
    name: oneOf("notice", "motd"),
  }).map((declared) => ({ ...declared, enabled: declared.enabled && declared.text !== "" })),
  step("dropBanner"),
);

const tampering = fc.oneof(
  step("alter", { slot, ...grant }),
  step("annotate", { slot }),
  step("remove", { slot }),
  step("remake", { slot, ...grant }),
  step("supplant", { slot }),
  step("intrude"),
  step("alterBanner", { text, enabled: fc.boolean() }),
);

const fault = fc.record({
  kind: oneOf("reset", "error", "http"),
  method: oneOf(
    undefined,
    "AddClusterAdmin",
    "AddLdapClusterAdmin",
    "ModifyClusterAdmin",
    "RemoveClusterAdmin",
    "ListClusterAdmins",
  ),
  applied: fc.boolean(),
});

/** A fault that no retry outlasts, or a resource that fails and that all admins depend on. */
const outage = fc.oneof(
  { weight: 3, arbitrary: fc.record({ fault, skip: fc.nat(2), isLasting: fc.boolean() }) },
  fc.constant({ failsDependency: true }),
);

export const round = fc.record({
  tamperings: fc.array(tampering, { maxLength: 2 }),
  edits: fc.array(edit, { maxLength: 3 }),
  outages: fc.array(outage, { maxLength: 2 }),
  faults: fc.array(fault, { maxLength: 2 }),
  /** Whether an `up` with no refresh comes first. It may fail. */
  blind: oneOf("no", "yes", "yes", "refused"),
});
