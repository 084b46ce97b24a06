import * as z from "zod";
import type { ElementClient } from "../client/client";
import { ElementError, isRefusal, isTransient } from "../client/errors";
import { isJsonObject, type Props, tryParseJson } from "../util/json";
import { quote } from "../util/quote";

/** A call that may have changed the cluster, as the event log records it. */
export interface LoggedCall {
  method: string;
  /** These may hold passwords, so they must never be printed or stored. Absent if the event does not show them. */
  params?: Props;
  /** Absent unless the event shows who made the call and that it succeeded. */
  user?: string;
  ip?: string;
  time?: Date;
}

const optionalText = z.string().min(1).optional().catch(undefined);

/** An object that may also arrive as JSON text. */
const objectOrJson = z
  .unknown()
  .optional()
  .transform((value) => {
    const parsed = typeof value === "string" ? tryParseJson(value) : value;
    return isJsonObject(parsed) ? parsed : undefined;
  });

// Only one real event has been published, so each member may be missing or of another type.
const eventSchema = z.object({
  eventID: z.coerce.number(),
  eventInfoType: optionalText,
  message: optionalText,
  details: objectOrJson,
  timeOfReport: optionalText,
});

const detailsSchema = z.object({
  method: optionalText,
  params: objectOrJson,
  success: z.boolean().optional().catch(undefined),
  context: z.object({ user: optionalText, ip: optionalText }).optional().catch(undefined),
});

function parseTime(text = ""): Date | undefined {
  const hasZone = /(Z|[+-]\d\d:?\d\d)$/i.test(text);
  const time = new Date(hasZone ? text : `${text}Z`);
  return /^\d{4}-\d\d-\d\d[T ]\d/.test(text) && !Number.isNaN(time.getTime()) ? time : undefined;
}

/** The call that an event records. There is none for a call that failed, or for an event of another kind. */
function callOf(event: z.output<typeof eventSchema>): LoggedCall | undefined {
  if ((event.eventInfoType ?? "apiEvent").toLowerCase() !== "apievent") return undefined;
  const { method: named, params, success, context } = detailsSchema.parse(event.details ?? {});
  const method = named ?? /\((\w+)\)/.exec(event.message ?? "")?.[1];
  if (method === undefined || success === false) return undefined;
  // These methods take no parameters, so an event without any hides nothing.
  const shown = params ?? (method.startsWith("Disable") ? {} : undefined);
  return { method, params: shown, time: parseTime(event.timeOfReport), ...(success && context) };
}

/** What a cluster's event log still holds. */
export interface LogContents {
  /** Newest first. */
  calls: LoggedCall[];
  /** Whether the log still has the cluster's very first event. */
  isWhole: boolean;
  /** The time of the oldest event, of any kind. */
  startsAt?: Date;
  /** What to tell the user if the account may not read the log. */
  refusal?: string;
}

export function parseEvents(events: unknown[]): LogContents {
  const parsed = events
    .flatMap((event) => eventSchema.safeParse(event).data ?? [])
    .sort((a, b) => b.eventID - a.eventID);
  const oldest = parsed.at(-1);
  return {
    calls: parsed.flatMap((event) => callOf(event) ?? []),
    isWhole: oldest !== undefined && oldest.eventID <= 1,
    startsAt: parseTime(oldest?.timeOfReport),
  };
}

/** A cluster's event log. It is read at most once in an operation, and a failure to read it fails nothing. */
export class EventLog {
  private loaded?: Promise<LogContents>;

  constructor(private readonly client: ElementClient) {}

  /** A log that cannot be read has no calls. */
  read(): Promise<LogContents> {
    return (this.loaded ??= this.load());
  }

  private async load(): Promise<LogContents> {
    const { client } = this;
    try {
      const { events } = await client.callOptional("ListEvents", {}).catch((error: unknown) => {
        if (isTransient(error)) return client.callOptional("ListEvents", {});
        throw error;
      });
      return parseEvents(events);
    } catch (error) {
      if (!(error instanceof ElementError)) throw error;
      const refusal = `${client.address} did not let ${quote(client.login.username)} read its event log, so the drift has no author. Give that account the access read or reporting.`;
      return { calls: [], isWhole: false, refusal: isRefusal(error) ? refusal : undefined };
    }
  }
}
