import * as z from "zod";
import type { ElementClient } from "../client/client";
import { ElementError, isTransient } from "../client/errors";
import { isJsonObject, type Props, tryParseJson, withoutUndefined } from "../util/json";
import { storableText } from "../util/storableText";
import type { Author } from "./change";

/** A call that may have changed the cluster, as the event log records it. */
export interface LoggedCall {
  eventId?: number;
  method: string;
  /** These may hold passwords, so they must never be printed or stored. Absent if the event does not show them. */
  params?: Props;
  /** Absent unless the event shows who made the call and that it succeeded. */
  user?: string;
  ip?: string;
  time?: Date;
  /** For a call that has no time of its own, the time of the next event that has one. */
  noLaterThan?: Date;
}

export const authorOf = ({ user, ip, time, eventId }: LoggedCall): Author =>
  withoutUndefined({
    actor: user && storableText(user),
    ip: ip && storableText(ip),
    time: time?.toISOString(),
    eventId,
  });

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
  eventID: z.coerce.number().optional().catch(undefined),
  eventInfoType: optionalText,
  message: optionalText,
  details: objectOrJson,
  timeOfReport: optionalText,
  timeOfPublish: optionalText,
});

const detailsSchema = z.object({
  method: optionalText,
  params: objectOrJson,
  success: z.boolean().optional().catch(undefined),
  context: z.object({ user: optionalText, ip: optionalText }).optional().catch(undefined),
});

/** A time from a cluster, which is in UTC unless it says otherwise. */
export function parseTime(text = ""): Date | undefined {
  const hasZone = /(Z|[+-]\d\d:?\d\d)$/i.test(text);
  const time = new Date(hasZone ? text : `${text}Z`);
  return /^\d{4}-\d\d-\d\d[T ]\d/.test(text) && !Number.isNaN(time.getTime()) ? time : undefined;
}

type Event = z.output<typeof eventSchema> & { time?: Date };

/** The call that an event records. There is none for a call that failed, or for an event of another kind. */
function callOf(event: Event): LoggedCall | undefined {
  if ((event.eventInfoType ?? "apiEvent").toLowerCase() !== "apievent") return undefined;
  const { method: named, params, success, context } = detailsSchema.parse(event.details ?? {});
  const method = named ?? /\((\w+)\)/.exec(event.message ?? "")?.[1];
  if (method === undefined || success === false) return undefined;
  // These methods take no parameters, so an event without any hides nothing.
  const shown = params ?? (method.startsWith("Disable") ? {} : undefined);
  return { eventId: event.eventID, method, params: shown, time: event.time, ...(success && context) };
}

/** What a cluster's event log still holds. */
export interface LogContents {
  /** Newest first. */
  calls: LoggedCall[];
  isEmpty: boolean;
  /** Whether the log still has the cluster's very first event. */
  isWhole: boolean;
  /** The time of the oldest event, of any kind. */
  startsAt?: Date;
  /** Why the log could not be read. It then has no calls. */
  failure?: ElementError;
}

export function parseEvents(events: unknown[]): LogContents {
  // An event without an ID cannot be placed. It counts as the newest, so that nothing older seems to have come after it.
  const place = ({ eventID = Number.MAX_SAFE_INTEGER }: Event): number => eventID;
  const newestFirst = events
    .flatMap((event) => eventSchema.safeParse(event).data ?? [])
    .map((event): Event => ({ ...event, time: parseTime(event.timeOfReport) ?? parseTime(event.timeOfPublish) }))
    .sort((a, b) => place(b) - place(a));
  const calls: LoggedCall[] = [];
  let earliest: Date | undefined;
  for (const event of newestFirst) {
    const call = callOf(event);
    if (call) calls.push(call.time ? call : { ...call, noLaterThan: earliest });
    if (event.eventID !== undefined) earliest = event.time ?? earliest;
  }
  const oldest = newestFirst.at(-1);
  return {
    calls,
    isEmpty: events.length === 0,
    isWhole: oldest !== undefined && place(oldest) <= 1,
    startsAt: earliest,
  };
}

/** A cluster's event log. It is read once in an operation, as one account. */
export class EventLog {
  private loaded?: Promise<LogContents>;
  private required?: Promise<LogContents>;

  constructor(private readonly client: ElementClient) {}

  /** For a run that can do without the log. It tries twice at most, and a failure fails nothing. */
  read(): Promise<LogContents> {
    return (this.loaded ??= this.load());
  }

  /** For a run that cannot. A temporary failure gets the usual retries, and any other is thrown. */
  require(): Promise<LogContents> {
    return (this.required ??= this.read().then(async (contents) => {
      if (!contents.failure) return contents;
      if (!isTransient(contents.failure)) throw contents.failure;
      return parseEvents((await this.client.read("ListEvents", {})).events);
    }));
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
      return { calls: [], isEmpty: true, isWhole: false, failure: error };
    }
  }
}
