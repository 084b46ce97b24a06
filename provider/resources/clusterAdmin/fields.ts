import { z } from "zod";
import { ACCESS_TYPES, distinct, isDocumented } from "../../cluster/admins/access";
import { quote } from "../../client/errors";
import { isJsonObject } from "../../client/methods";
import type { Draft, Review } from "../../lifecycle/definition";
import { nearMiss } from "../../util/suggest";
import { UNKNOWN } from "../../util/json";
import { choice, flag, limited, words } from "../../lifecycle/fields";

const ACCESS_FORM = 'must be a list of access types, such as ["read"].';
const MAX_ATTRIBUTE_BYTES = 1000;

const accessType = z
  .string(ACCESS_FORM)
  .min(1, ACCESS_FORM)
  .superRefine((type, context) => {
    const meant = isDocumented(type) ? undefined : nearMiss(type, ACCESS_TYPES);
    if (meant) context.addIssue(`has the unknown type ${quote(type)}. Did you mean "${meant}"?`);
  });

const encodedSize = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

export const schema = z.object({
  username: limited(words, 1024),
  access: z
    .array(accessType, ACCESS_FORM)
    .min(1, 'is empty. Grant at least one type, such as ["read"].')
    .transform(distinct),
  acceptEula: z.literal(true, "must be true: write acceptEula: true to accept NetApp's End User License Agreement."),
  password: words.optional(),
  attributes: z
    .custom<Record<string, unknown>>(isJsonObject, 'must be an object, such as { team: "storage" }.')
    .refine((value) => encodedSize(value) <= MAX_ATTRIBUTE_BYTES, {
      error: ({ input }) =>
        `takes ${encodedSize(input)} bytes as JSON. Shorten it to Element's limit of ${MAX_ATTRIBUTE_BYTES}.`,
    })
    .default({}),
  authMethod: choice(["Cluster", "Ldap", "Idp"]),
  verifyPassword: flag(true),
});

export type Inputs = z.output<typeof schema>;

export const NEEDS_PASSWORD =
  "is needed to create a local admin. Give one, or adopt an existing account with the import option.";

export function review(draft: Draft<Inputs>, { olds, importing, fail, warn }: Review<Inputs>): void {
  const { username, access, password, authMethod } = draft;
  if (authMethod === "Cluster") {
    // A new authMethod deletes the old account first, so the new one must not fail for want of a password.
    const created = olds ? olds.authMethod !== "Cluster" : !importing;
    if (password === undefined && created) fail("password", NEEDS_PASSWORD);
    if (password !== undefined && username?.includes(":")) {
      fail(
        "username",
        "has a colon, which HTTP Basic authentication cannot carry, so the account could not log in. Choose a name without one, or set authMethod.",
      );
    }
  } else if (authMethod !== UNKNOWN && password !== undefined && password !== UNKNOWN) {
    fail("password", `cannot be set for an ${authMethod ?? ""} admin, whose directory holds it. Take it out.`);
  }
  if (authMethod === "Idp" && username !== UNKNOWN && !username?.includes("=")) {
    warn("an IdP admin's username is usually a SAML attribute=value, such as email=ops@example.com.");
  }
  for (const type of access === UNKNOWN ? [] : (access ?? [])) {
    if (!isDocumented(type)) warn(`${quote(type)} is not a documented access type. It is sent as written.`);
  }
}
