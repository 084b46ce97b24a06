import * as z from "zod";
import { parseExactJson } from "../util/exactJson";
import { isJsonObject } from "../util/json";
import { quote } from "../util/quote";
import { ApiError, UnexpectedReplyError, UnreachableError } from "./errors";
import { type Method, METHODS, type Results } from "./methods";
import { redactReply } from "../util/redact";

export interface HttpReply {
  status: number;
  body: string;
  retryAfter?: string;
  /** The time by the server's clock. */
  date?: string;
}

/** The request that a reply answers, as error messages need to know it. */
export interface RequestSummary<M extends Method> {
  method: M;
  address: string;
  username: string;
  /** What must be struck from anything that the cluster says. */
  secrets: Iterable<string>;
}

const envelope = z.object({
  result: z.unknown().optional(),
  error: z.object({ name: z.string(), message: z.string().nullish() }).nullish(),
  unusedParameters: z.unknown().optional(),
  warning: z.unknown().optional(),
});

type Envelope = z.output<typeof envelope>;

/** The methods that return an admin's attributes, which the provider may write back. */
const WITH_ATTRIBUTES: Method[] = ["ListClusterAdmins", "GetCurrentClusterAdmin"];

function parseEnvelope(body: string, method: Method): Envelope | undefined {
  try {
    return envelope.parse(WITH_ATTRIBUTES.includes(method) ? parseExactJson(body) : JSON.parse(body));
  } catch {
    return undefined;
  }
}

export function notElement(call: string, what: string, status?: number): UnexpectedReplyError {
  return new UnexpectedReplyError(
    `${call} got a reply that is not Element's: ${what}. Check that the endpoint is the cluster's management address, and check any proxy on the way.`,
    what,
    status,
  );
}

function describeError({ name, message }: NonNullable<Envelope["error"]>, request: RequestSummary<Method>): string {
  const text = redactReply(message && message !== name ? `${name}: ${message}` : name, request.secrets);
  const sentence = text.replace(/[.\s]*$/, ".");
  if (name !== "xPermissionDenied") return sentence;
  return `${sentence} The account ${quote(request.username)} needs the access ${METHODS[request.method].access}.`;
}

// The reference puts them beside the result, and a recorded reply has them under `warning`. Only the names are kept,
// because the values may be passwords.
function unusedParameters({ unusedParameters, warning }: Envelope): string[] {
  const places = [unusedParameters, isJsonObject(warning) ? warning.unusedParameters : undefined];
  return places.flatMap((place) => (isJsonObject(place) ? Object.keys(place) : []));
}

/** Returns a reply's result. A body that is not Element's is never quoted, because it may echo the request. */
export function readReply<M extends Method>(reply: HttpReply, request: RequestSummary<M>): Results[M] {
  const { status, body } = reply;
  const port = request.address.endsWith(":442") ? " (the per-node API; the cluster's is on port 443)" : "";
  const call = `${request.method} on ${request.address}${port}`;
  if (status >= 300 && status < 400) throw notElement(call, `a redirect (HTTP ${status}), which is not followed`);

  const parsed = parseEnvelope(body, request.method);
  if (parsed?.error) {
    throw new ApiError(`${call} failed: ${describeError(parsed.error, request)}`, parsed.error.name, status);
  }
  if (status === 429 || status >= 500) {
    throw new UnreachableError(`${call} got HTTP ${status}.`, (Number(reply.retryAfter) || 0) * 1000);
  }
  if (status !== 200) throw notElement(call, `HTTP ${status}`, status);
  if (!parsed) throw notElement(call, /^\s*\{/.test(body) ? "cut-off or malformed JSON" : "a page that is not JSON");

  const result = METHODS[request.method].result.safeParse(parsed.result);
  if (!result.success) {
    const path = ["result", ...(result.error.issues[0]?.path ?? [])].join(".");
    throw notElement(call, `${path} is missing or of the wrong type`);
  }
  const unused = unusedParameters(parsed);
  return unused.length > 0 ? { ...result.data, unusedParameters: unused } : result.data;
}
