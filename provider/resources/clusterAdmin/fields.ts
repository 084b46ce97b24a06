import * as z from "zod";
import type { Wording } from "../../client/wording";
import { ACCESS_TYPES, distinct, isDocumented, sameAccess } from "../../cluster/admins/access";
import type { CheckContext } from "../../schema/context";
import { boolean, choice, limited, nonEmptyText, ROUNDED_INTEGER } from "../../schema/fields";
import type { Draft } from "../../schema/objects";
import { contains, isJsonObject, type Props, UNKNOWN } from "../../util/json";
import { differingPaths, valueAt } from "../../util/paths";
import { quote } from "../../util/quote";
import { nearMiss } from "../../util/suggest";
import { isDateOrTime, TIME_FORM } from "../../util/time";
import { END_DATE, hasEnded, sameTime, withEndDate } from "./endDate";

const ACCESS_FORM = 'must be a list of access types, such as ["read"].';
const MAX_ATTRIBUTE_BYTES = 1000;

const accessType = z
  .string(ACCESS_FORM)
  .min(1, ACCESS_FORM)
  .superRefine((type, context) => {
    const suggestion = isDocumented(type) ? undefined : nearMiss(type, ACCESS_TYPES);
    if (suggestion) context.addIssue(`has the unknown type ${quote(type)}. Did you mean "${suggestion}"?`);
  })
  .meta({
    typeName: "AccessType",
    typeDescription: "An access type. These are the documented ones, and a cluster may know others.",
    knownValues: ACCESS_TYPES,
  });

const encodedSize = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

const attributes = z
  .custom<Props>(isJsonObject)
  .refine(
    (value) => !contains(value, (part) => typeof part === "number" && !Number.isFinite(part)),
    "holds NaN or Infinity, which JSON cannot carry. Use a finite number, text or null.",
  )
  .refine((value) => encodedSize(value) <= MAX_ATTRIBUTE_BYTES, {
    error: ({ input }) =>
      `takes ${encodedSize(input)} bytes as JSON. Shorten it to Element's limit of ${MAX_ATTRIBUTE_BYTES}.`,
  });

export const inputs = z.object({
  username: limited(nonEmptyText, 1024).meta({
    description:
      "A login name, an LDAP distinguished name or a SAML `attribute=value`, of up to 1,024 characters. A new name replaces the account.",
  }),
  access: z
    .array(accessType, ACCESS_FORM)
    .transform(distinct)
    .meta({ description: "What the admin may do. The order of the types does not matter.", same: sameAccess }),
  acceptEula: z.literal(true).meta({
    minor: true,
    description: "Must be `true`. It accepts NetApp's End User License Agreement.",
    invalid: ({ assign }) =>
      `must be true: write ${assign("acceptEula", "true")} to accept NetApp's End User License Agreement.`,
  }),
  password: nonEmptyText.optional().meta({
    description:
      "The password of a local admin. It is needed to create the account. Without it, the password of an existing account is not managed.",
    secret: true,
    verifiedIf: "verifyPassword",
  }),
  attributes: attributes.default({}).meta({
    minor: true,
    type: "object",
    invalid: ({ assign }) => `must be an object, such as { ${assign("team", '"storage"')} }.`,
    description: "Any JSON object of up to 1,000 bytes. The order of its keys does not matter.",
  }),
  authMethod: choice(["Cluster", "Ldap", "Idp"]).meta({
    description: "Who checks the admin's password. A new method replaces the account.",
    typeName: "AuthMethod",
    typeDescription: "Who checks an admin's password: the cluster, an LDAP directory or a SAML identity provider.",
  }),
  expiresAt: z.string(TIME_FORM).refine(isDateOrTime, TIME_FORM).optional().meta({
    description:
      "When the account ends: an ISO 8601 time, or a date for midnight UTC. The first apply from then on removes it.",
    same: sameTime,
  }),
  verifyPassword: boolean
    .default(true)
    .meta({ description: "Whether a refresh logs in once as the account, to see that its password is still valid." }),
  endSessions: boolean.default(true).meta({
    description: "Whether an update that changes the password or takes access away also ends the admin's UI sessions.",
    // An update goes by the program's value, so turning this on needs no update of its own.
    same: (stored: boolean, wanted: boolean) => stored === wanted || wanted,
  }),
});

export const outputs = z.object({
  clusterAdminId: z
    .int()
    .meta({ description: "The cluster's number for the account. The resource's ID is the same number, as text." }),
  expired: z.boolean().optional().meta({
    description: "Whether the account has ended, and so has no number. It is absent if the resource has no end date.",
    followsTime: true,
  }),
});

export const privateData = z.object({
  /** Set by a refresh that found the account deleted and made again. */
  previousClusterAdminId: z.int().optional().meta({ finding: true, shown: true }),
  /** Set by a refresh that found an account of this name after the end date. */
  reappearedAs: z.int().optional().meta({ finding: true, shown: true }),
  reappearedWith: z.object({ access: z.array(z.string()), authMethod: z.string() }).optional(),
  /** The username as the cluster spells it, where that is not as declared. */
  storedAs: z.string().optional().meta({ derivedFrom: "username" }),
  /** The access types that a failed update was to grant or take away. The cluster may have them or not. */
  unconfirmedAccess: z.array(z.string()).optional().meta({ derivedFrom: "access" }),
  /** Set when an update was to end the admin's sessions, and failed before it had done so. */
  sessionsToEnd: z.boolean().optional().meta({ finding: true, shown: true }),
  /** When the provider last set the password, and a digest of the account that it was logged in as. */
  passwordSet: z.object({ at: z.number(), by: z.string() }).optional(),
});

export type Inputs = z.output<typeof inputs>;
/** It has no `clusterAdminId` while the outcome of its create is unknown, and once it has expired. */
export type State = Inputs & Partial<z.output<typeof outputs>> & z.output<typeof privateData>;

export const needsPassword = ({ importOption }: Wording): string =>
  `is needed to create a local admin. Give one, or adopt an existing account with ${importOption}.`;

function checkPassword(draft: Draft<Inputs>, { olds, importing, fail, wording, now }: CheckContext<Inputs>): void {
  const { username, password, authMethod } = draft;
  if (authMethod === UNKNOWN) return;
  if (authMethod !== "Cluster") {
    if (password === undefined || password === UNKNOWN) return;
    fail("password", `cannot be set for an ${authMethod ?? ""} admin, whose directory holds it. Take it out.`);
  } else if (password === undefined) {
    // A new authMethod deletes the old account first, so the new one must not then fail for want of a password.
    const willBeCreated = olds ? olds.authMethod !== "Cluster" : !importing;
    if (willBeCreated && !hasEnded(draft, now)) fail("password", needsPassword(wording));
  } else if (username?.includes(":")) {
    fail(
      "username",
      `has a colon, which HTTP Basic authentication cannot carry, so the account could not log in. Choose a name without one, or set ${wording.field("authMethod")}.`,
    );
  }
}

/** Every number that is written with at most this many significant digits survives as a JavaScript number. */
const EXACT_DIGITS = 15;

/** The provider gets a number after it has been rounded. So a large number counts as rounded unless it has few significant digits. */
const isRounded = (value: unknown): boolean =>
  typeof value === "number" &&
  Math.abs(value) > Number.MAX_SAFE_INTEGER &&
  Number(value.toPrecision(EXACT_DIGITS)) !== value;

/** Only changed values are checked, because the others are never written. An adoption is checked once it has read the account. */
function checkAttributes({ attributes }: Draft<Inputs>, { olds, importing, fail }: CheckContext<Inputs>): void {
  if (importing && !olds) return;
  const changed = differingPaths(olds?.attributes ?? {}, attributes).map((path) => valueAt(attributes, path));
  if (!contains(changed, isRounded)) return;
  fail("attributes", ROUNDED_INTEGER);
}

function checkEndDate({ attributes, expiresAt }: Draft<Inputs>, { fail, wording }: CheckContext<Inputs>): void {
  if (expiresAt === undefined || !isJsonObject(attributes)) return;
  if (Object.hasOwn(attributes, END_DATE)) {
    fail(
      "attributes",
      `has the key ${quote(END_DATE)}, under which the cluster keeps ${wording.field("expiresAt")}. Take that key out.`,
    );
  } else if (encodedSize(withEndDate({ attributes, expiresAt })) > MAX_ATTRIBUTE_BYTES) {
    fail(
      "attributes",
      `and the end date together take more than Element's limit of ${MAX_ATTRIBUTE_BYTES} bytes. Shorten the attributes.`,
    );
  }
}

export function check(draft: Draft<Inputs>, context: CheckContext<Inputs>): void {
  const { username, access = [], authMethod } = draft;
  const { olds, importing, fail, warn } = context;
  checkPassword(draft, context);
  checkAttributes(draft, context);
  checkEndDate(draft, context);
  if (authMethod === "Idp" && username !== UNKNOWN && !username?.includes("=")) {
    warn("an IdP admin's username is usually a SAML attribute=value, such as email=ops@example.com.");
  }
  if (access === UNKNOWN) return;
  // An account that exists may have no access at all, but there is no point in making one.
  if (access.length === 0 && !olds && !importing && !hasEnded(draft, context.now))
    fail("access", 'is empty. Grant at least one type, such as ["read"].');
  for (const type of access.filter((each) => !isDocumented(each))) {
    warn(`${quote(type)} is not a documented access type. It is sent as written.`);
  }
}
