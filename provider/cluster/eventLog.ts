import * as z from "zod";
import type { ElementClient } from "../client/client";
import { ElementError, isTransient } from "../client/errors";
import type { Admin } from "../client/objects";
import { isJsonObject, type Props, tryParseJson, withoutUndefined } from "../util/json";
import { storableText } from "../util/storableText";
import { parseTime } from "../util/time";
import type { AdminList } from "./admins/adminList";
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
  eventID: z
    .union([z.int(), z.string().regex(/^\d+$/).transform(Number)])
    .optional()
    .catch(undefined),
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

type Event = z.output<typeof eventSchema>;

/** The call that an event records. There is none for a call that failed, or for an event of another kind. */
function callOf(event: Event, time: Date | undefined): LoggedCall | undefined {
  if ((event.eventInfoType ?? "apiEvent").toLowerCase() !== "apievent") return undefined;
  const { method: named, params, success, context } = detailsSchema.parse(event.details ?? {});
  const method = named ?? /\((\w+)\)/.exec(event.message ?? "")?.[1];
  if (method === undefined || success === false) return undefined;
  // These methods take no parameters, so an event without any hides nothing.
  const shown = params ?? (method.startsWith("Disable") ? {} : undefined);
  return { eventId: event.eventID, method, params: shown, time, ...(success && context) };
}

export interface FailedLogin {
  /** Whoever tried has chosen it, and it is often a mistyped password. It must not be printed or stored. */
  username?: string;
  ip?: string;
}

function failedLoginOf({ message, details }: Event): FailedLogin | undefined {
  if (message !== "Authentication Failure") return undefined;
  return { username: optionalText.parse(details?.username), ip: optionalText.parse(details?.ipaddress) };
}

/** An event of any kind. */
export interface LoggedEvent {
  eventId?: number;
  time?: Date;
  call?: LoggedCall;
  failedLogin?: FailedLogin;
}

export function parseEvent(value: unknown): LoggedEvent | undefined {
  const event = eventSchema.safeParse(value).data;
  if (!event) return undefined;
  const time = parseTime(event.timeOfReport) ?? parseTime(event.timeOfPublish);
  return { eventId: event.eventID, time, call: callOf(event, time), failedLogin: failedLoginOf(event) };
}

/** What a cluster's event log still holds. */
export interface LogContents {
  /** Oldest first. */
  events: LoggedEvent[];
  /** Newest first. */
  calls: LoggedCall[];
  isEmpty: boolean;
  /** Whether the log still has the cluster's very first event. */
  isWhole: boolean;
  /** The time of the oldest event, of any kind. */
  startsAt?: Date;
  /** Why the log could not be read. It then has no calls. */
  failure?: ElementError;
  /** The admins as the operation knew them just before it read the log, if it had listed them by then. */
  admins?: Admin[];
}

export function parseEvents(values: unknown[]): LogContents {
  // An event without an ID cannot be placed. It counts as the newest, so that nothing older seems to have come after it.
  const place = ({ eventId = Number.MAX_SAFE_INTEGER }: LoggedEvent): number => eventId;
  const events = values
    .flatMap((value) => parseEvent(value) ?? [])
    .sort((a, b) => place(a) - place(b) || (a.time?.getTime() ?? 0) - (b.time?.getTime() ?? 0));
  const [oldest] = events;
  return {
    events,
    calls: events.flatMap(({ call }) => call ?? []).reverse(),
    isEmpty: values.length === 0,
    isWhole: oldest !== undefined && place(oldest) <= 1,
    startsAt: events.find(({ eventId, time }) => eventId !== undefined && time)?.time,
  };
}

/** The milliseconds from the log's oldest event to its newest, unless it gives no times. */
export function spanOf({ events, startsAt }: LogContents): number | undefined {
  const endsAt = events.findLast(({ time }) => time)?.time;
  return startsAt && endsAt && endsAt >= startsAt ? endsAt.getTime() - startsAt.getTime() : undefined;
}

/** A cluster's event log. It is read once in an operation, as one account. */
export class EventLog {
  private loaded?: Promise<LogContents>;
  private required?: Promise<LogContents>;

  constructor(
    private readonly client: ElementClient,
    private readonly adminList: AdminList,
  ) {}

  /** Reads the log for a run that can do without it. It tries twice at most, and returns a failure instead of throwing it. */
  read(): Promise<LogContents> {
    return (this.loaded ??= this.load());
  }

  /**
   * Reads the log for a run that needs it. A transient failure gets the usual retries, and any other is thrown. If the admins were
   * first listed after the log was read, the log is read again, because only an earlier listing can name the IDs in it.
   */
  require(): Promise<LogContents> {
    return (this.required ??= this.read().then(async (contents) => {
      const { failure, admins } = contents;
      if (failure && !isTransient(failure)) throw failure;
      const isUsable = !failure && (admins !== undefined || !this.adminList.loaded);
      return isUsable ? contents : this.fetch(() => this.client.read("ListEvents", {}));
    }));
  }

  private async fetch(listEvents: () => Promise<{ events: unknown[] }>): Promise<LogContents> {
    const admins = this.adminList.loaded ? this.adminList.all() : undefined;
    return { ...parseEvents((await listEvents()).events), admins };
  }

  private async load(): Promise<LogContents> {
    const attempt = (): Promise<LogContents> => this.fetch(() => this.client.callOptional("ListEvents", {}));
    try {
      return await attempt().catch((error: unknown) => {
        if (isTransient(error)) return attempt();
        throw error;
      });
    } catch (error) {
      if (!(error instanceof ElementError)) throw error;
      return { ...parseEvents([]), failure: error };
    }
  }
}
