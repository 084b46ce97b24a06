import { X509Certificate } from "node:crypto";
import * as z from "zod";
import { cached } from "../util/cached";
import { tryParseJson } from "../util/json";
import { parseEndpoint } from "./endpoint";
import "./fieldMeta";
import type { Wording } from "./wording";

export const endpointSchema = z.string("must be text, such as 192.0.2.10").transform((text, context) => {
  const endpoint = parseEndpoint(text);
  if (typeof endpoint !== "string") return endpoint;
  context.addIssue(endpoint);
  return z.NEVER;
});

// Config and the environment give text. Code, and objects in config, also give numbers and booleans.
const scalar = z.union([z.string(), z.number(), z.boolean()], "must be a single value").transform((value) => {
  return String(value).trim();
});

const seconds = (least: number): z.ZodType<number> =>
  scalar.transform(Number).refine((n) => n >= least && n <= 3600, `must be a number of seconds from ${least} to 3600`);

const password = z
  .string()
  .refine(
    (text) => !/[\r\n]$/.test(text),
    "ends in a line break, as `echo` and most files leave one. Take the line break off. If the account's password does end in one, log in as another admin to change it",
  );

// Secret stores and templates often flatten PEM text onto one line or indent it.
function readCertificates(text: string): string[] {
  const blocks = text.replaceAll("\\n", "").matchAll(/-----BEGIN CERTIFICATE-----([^-]+)-----END CERTIFICATE-----/g);
  try {
    return Array.from(blocks, ([, body = ""]) => new X509Certificate(Buffer.from(body, "base64")).toString());
  } catch {
    return [];
  }
}

const textOrList = z.union([z.string(), z.array(z.string())], "must be text or a list of texts");

/** Each comes out in upper case and without colons. A template may leave a comma with nothing beside it. */
function readFingerprints(given: string | string[]): string[] {
  // A host's config, or an SDK that was generated for it, may give the value as JSON text.
  const decoded = typeof given === "string" ? textOrList.safeParse(tryParseJson(given)).data : undefined;
  const list = [decoded ?? given].flat().flatMap((text) => text.split(","));
  const digits = list.map((each) => each.replace(/^\s*sha-?256( fingerprint)?\s*[=:]|[:\s]/gi, ""));
  return [...new Set(digits.filter(Boolean).map((hex) => hex.toUpperCase()))];
}

/** A fingerprint as OpenSSL and browsers print it. */
export const withColons = (fingerprint: string): string => fingerprint.replaceAll(":", "").replace(/..(?!$)/g, "$&:");

/** A fleet often shares one long chain, and parsing it is slow. */
const certificatesByText = new Map<string, string[]>();

const LONGEST_NAME = 100;

// Each `type` is that of the setting in a program. The rule itself also takes the setting as text.
export const connectionSchema = z.object({
  endpoint: endpointSchema.meta({
    description:
      "The cluster's management address: a name, an IPv4 address or an IPv6 address, with or without a port.",
    variables: ["ELEMENTSW_SERVER", "SOLIDFIRE_SERVER"],
  }),
  // It has no variable, because one that was left in a shell would give its name to every cluster.
  name: scalar
    .refine((name) => name.length <= LONGEST_NAME, `must have at most ${LONGEST_NAME} characters`)
    .refine((name) => !/[\p{C}\p{Zl}\p{Zp}]/u.test(name), "must be one line of visible characters")
    .optional()
    .meta({
      type: "string",
      description: "What messages and reviews call the cluster. A new name writes nothing to the cluster.",
    }),
  username: scalar
    .refine((name) => !name.includes(":"), "has a colon, which HTTP Basic authentication cannot carry")
    .meta({
      type: "string",
      description: "The account that the provider logs in as.",
      variables: ["ELEMENTSW_USERNAME", "SOLIDFIRE_USERNAME"],
    }),
  password: password.meta({
    description: "The password of the account that the provider logs in as.",
    secret: true,
    variables: ["ELEMENTSW_PASSWORD", "SOLIDFIRE_PASSWORD"],
  }),
  previousPassword: password.optional().meta({
    description:
      "The account's password before a rotation. It is tried once on a cluster that rejects `password`, and a warning names that cluster.",
    secret: true,
    variables: ["ELEMENTSW_PREVIOUS_PASSWORD"],
  }),
  caCertificate: scalar
    .transform((text) => cached(certificatesByText, text, () => readCertificates(text)))
    .refine((list) => list.length > 0, "must be PEM text, from -----BEGIN CERTIFICATE----- on, and not a file's path")
    .optional()
    .meta({
      type: "string",
      description: "The PEM text of one or more certificate authorities to trust, in place of the usual roots.",
      variables: ["ELEMENTSW_CA_CERTIFICATE"],
    }),
  fingerprint: textOrList
    .transform(readFingerprints)
    .refine(
      (list) => list.length > 0 && list.every((hex) => /^[0-9A-F]{64}$/.test(hex)),
      "must be a SHA-256 fingerprint: 64 hex digits, with or without colons. Put commas between several",
    )
    .optional()
    .meta({
      type: "string",
      description:
        "The SHA-256 of the cluster's certificate, in upper or lower case, with or without colons. To trust several, put commas between them.",
      orList: true,
      variables: ["ELEMENTSW_FINGERPRINT"],
    }),
  insecure: scalar
    .pipe(z.stringbool("must be true or false"))
    .default(false)
    .meta({
      type: "boolean",
      description: "Whether to connect without verifying the certificate. The provider then prints a warning.",
      variables: ["ELEMENTSW_INSECURE"],
    }),
  apiVersion: scalar
    .transform((text) => (/^\d+$/.test(text) ? `${text}.0` : text))
    .refine((text) => /^\d+(\.\d+){1,9}$/.test(text), 'must be a version, such as "12.5"')
    .optional()
    .meta({
      type: "string",
      description: "The API version to use, such as 12.5. Without it, the provider uses the cluster's current version.",
      variables: ["ELEMENTSW_API_VERSION", "SOLIDFIRE_API_VERSION"],
    }),
  timeoutSeconds: seconds(0.001)
    .default(30)
    .meta({ type: "number", description: "The longest wait for one request, in seconds." }),
  retrySeconds: seconds(0)
    .default(60)
    .meta({ type: "number", description: "For how many seconds the provider retries after a temporary failure." }),
});

export type SettingName = keyof typeof connectionSchema.shape;

export interface Connection extends z.output<typeof connectionSchema> {
  wording: Wording;
  /** What an error adds, so that it can say where a setting came from and how to change it. */
  advice: {
    passwordOrigin: string;
    previousPasswordOrigin: string;
    password: string;
    trustOrigin: string;
    trust: (fingerprint: string) => string;
  };
}
