import { z } from "zod";
import type { Draft, Review } from "../../lifecycle/definition";
import { sameJson, UNKNOWN } from "../../util/json";
import { choice } from "../../lifecycle/fields";

const URIS = 'must be a list of ldap:// or ldaps:// URIs, such as ["ldaps://ldap.example.com"].';

// The cluster reports an unset value as "", so that is what "" means here too.
const text = z
  .string("must be text.")
  .transform((value) => (value === "" ? undefined : value))
  .optional();

const pattern = text.refine(
  (value) => value === undefined || value.includes("%USERNAME%"),
  "must contain %USERNAME%, which stands for the login name.",
);

export const schema = z.object({
  serverUris: z.array(z.string(URIS).regex(/^ldaps?:\/\/\S+$/i, URIS), URIS).min(1, URIS),
  authType: choice(["SearchAndBind", "DirectBind"]),
  searchBindDn: text,
  searchBindPassword: text,
  userSearchBaseDn: text,
  userSearchFilter: pattern,
  userDnTemplate: pattern,
  groupSearchType: choice(["ActiveDirectory", "MemberDN", "NoGroups", "CustomFilter"]),
  groupSearchBaseDn: text,
  groupSearchCustomFilter: text,
});

export type Inputs = z.output<typeof schema>;

export const NEEDS_BIND_PASSWORD =
  "is needed to write SearchAndBind settings: Element wants it with every change, and never gives it back.";

export function review(draft: Draft<Inputs>, { olds, importing, fail, warn }: Review<Inputs>): void {
  const demand = (reason: string, ...fields: (keyof Inputs)[]): void => {
    for (const field of fields) if (draft[field] === undefined) fail(field, `is required when ${reason}.`);
  };
  if (draft.groupSearchType === "CustomFilter") demand("groupSearchType is CustomFilter", "groupSearchCustomFilter");
  if (draft.authType === "DirectBind") demand("authType is DirectBind", "userDnTemplate");
  if (draft.authType !== "SearchAndBind") return;

  demand("authType is SearchAndBind, the default", "searchBindDn", "userSearchBaseDn", "userSearchFilter");
  if (draft.searchBindPassword !== undefined) return;
  // Settings that are adopted as they are need no write, and so no password.
  if (olds ? olds.authType !== "SearchAndBind" : !importing) fail("searchBindPassword", NEEDS_BIND_PASSWORD);
  else if (olds) {
    const settings = schema.keyof().options.filter((field) => field !== "searchBindPassword");
    const differs = settings.some((field) => draft[field] !== UNKNOWN && !sameJson(draft[field], olds[field]));
    if (differs) warn(`searchBindPassword ${NEEDS_BIND_PASSWORD}`);
  }
}
