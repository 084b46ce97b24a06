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

/** The calls among a cluster's events, newest first. */
export function callsIn(events: unknown[]): LoggedCall[] {
  return events
    .flatMap((event) => eventSchema.safeParse(event).data ?? [])
    .sort((a, b) => b.eventID - a.eventID)
    .flatMap((event) => callOf(event) ?? []);
}

/** A cluster's event log. It is read at most once in an operation, and a failure to read it fails nothing. */
export class EventLog {
  private loaded?: Promise<LoggedCall[]>;

  constructor(
    private readonly client: ElementClient,
    private readonly warn: (text: string) => void,
  ) {}

  /** The logged calls, newest first. There are none if the log cannot be read. */
  calls(): Promise<LoggedCall[]> {
    return (this.loaded ??= this.load());
  }

  private async load(): Promise<LoggedCall[]> {
    const { client } = this;
    try {
      const { events } = await client.callOptional("ListEvents", {}).catch((error: unknown) => {
        if (isTransient(error)) return client.callOptional("ListEvents", {});
        throw error;
      });
      return callsIn(events);
    } catch (error) {
      if (!(error instanceof ElementError)) throw error;
      if (isRefusal(error)) {
        this.warn(
          `${client.address} did not let ${quote(client.login.username)} read its event log, so the drift has no author. Give that account the access read or reporting.`,
        );
      }
      return [];
    }
  }
}
