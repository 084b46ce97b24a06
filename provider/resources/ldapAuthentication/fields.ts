import * as z from "zod";
import type { CheckContext } from "../../schema/context";
import { choice } from "../../schema/fields";
import type { Draft } from "../../schema/objects";
import { sameJson, UNKNOWN } from "../../util/json";

const URIS = 'must be a list of ldap:// or ldaps:// URIs, such as ["ldaps://ldap.example.com"].';

// A comma may follow the host only in the path, where it is part of a distinguished name.
const holdsSeveralServers = (uri: string): boolean => /^\w+:\/\/[^/]*[,;]|.ldaps?:\/\//i.test(uri);

const serverUri = z
  .string(URIS)
  .refine((uri) => !holdsSeveralServers(uri), {
    error: "has several servers in one entry. Give each URI an entry of its own.",
    abort: true,
  })
  .regex(/^ldaps?:\/\/\S+$/i, URIS);

// The cluster reports an unset value as "", so "" means unset here too.
const text = z
  .string()
  .transform((value) => (value === "" ? undefined : value))
  .optional();

const pattern = text.refine(
  (value) => value === undefined || value.includes("%USERNAME%"),
  "must contain %USERNAME%, which stands for the login name.",
);

export const inputs = z.object({
  serverUris: z.array(serverUri, URIS).min(1, URIS).meta({
    description:
      "The directory's servers, as `ldap://` or `ldaps://` URIs. They are sent in this order. Another order on the cluster is not drift.",
  }),
  authType: choice(["SearchAndBind", "DirectBind"]).meta({
    description: "How the cluster finds a user.",
    typeName: "LdapAuthType",
    typeDescription:
      "Whether the cluster searches the directory for a user, or builds the user's name from a template.",
  }),
  searchBindDn: text.meta({ description: "The account that searches for users. `SearchAndBind` requires it." }),
  searchBindPassword: text.meta({
    description:
      "The password of the account that searches for users. Every change to `SearchAndBind` settings requires it. It may be left out to adopt settings as they are.",
    secret: true,
    sentWithEveryWrite: true,
  }),
  userSearchBaseDn: text.meta({ description: "Where the search for a user starts. `SearchAndBind` requires it." }),
  userSearchFilter: pattern.meta({
    description: "An LDAP filter that has `%USERNAME%` in it. `SearchAndBind` requires it.",
  }),
  userDnTemplate: pattern.meta({
    description: "A distinguished name that has `%USERNAME%` in it. `DirectBind` requires it.",
  }),
  groupSearchType: choice(["ActiveDirectory", "MemberDN", "NoGroups", "CustomFilter"]).meta({
    description: "How the cluster finds a user's groups.",
    typeName: "LdapGroupSearchType",
    typeDescription: "How the cluster finds a user's groups.",
  }),
  groupSearchBaseDn: text.meta({ description: "Where the search for groups starts." }),
  groupSearchCustomFilter: text.meta({
    description: "The filter that finds a user's groups. `CustomFilter` requires it.",
  }),
});

export type Inputs = z.output<typeof inputs>;

/** The fields that the cluster gives back. */
export const READABLE_FIELDS = inputs.keyof().options.filter((field) => field !== "searchBindPassword");

export const NEEDS_BIND_PASSWORD =
  "is needed to write SearchAndBind settings: Element wants it with every change, and never gives it back.";

export function check(draft: Draft<Inputs>, { olds, importing, fail, warn, wording }: CheckContext<Inputs>): void {
  const demand = (reason: string, ...fields: (keyof Inputs)[]): void => {
    for (const field of fields) if (draft[field] === undefined) fail(field, `is required when ${reason}.`);
  };
  const [authType, groupSearchType] = [wording.field("authType"), wording.field("groupSearchType")];
  if (draft.groupSearchType === "CustomFilter") demand(`${groupSearchType} is CustomFilter`, "groupSearchCustomFilter");
  if (draft.authType === "DirectBind") demand(`${authType} is DirectBind`, "userDnTemplate");
  if (draft.authType !== "SearchAndBind") return;

  demand(`${authType} is SearchAndBind, the default`, "searchBindDn", "userSearchBaseDn", "userSearchFilter");
  if (draft.searchBindPassword !== undefined) return;
  // Settings that are adopted as they are need no write, and so they need no password.
  const mustBeWritten = olds ? olds.authType !== "SearchAndBind" : !importing;
  const differs = (field: keyof Inputs): boolean => draft[field] !== UNKNOWN && !sameJson(draft[field], olds?.[field]);
  if (mustBeWritten) fail("searchBindPassword", NEEDS_BIND_PASSWORD);
  else if (olds && READABLE_FIELDS.some(differs)) warn(`${wording.field("searchBindPassword")} ${NEEDS_BIND_PASSWORD}`);
}
