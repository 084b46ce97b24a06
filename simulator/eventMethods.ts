import type { Cluster } from "./cluster";
import { toJson } from "./json";
import { type Method, method } from "./method";

const EVENTS_KEPT = 4000;

const masked = (params: Record<string, unknown>): Record<string, unknown> =>
  Object.fromEntries(Object.entries(params).map(([key, value]) => [key, /password$/i.test(key) ? "*****" : value]));

/** Logs a call that asked for a change, in the shape of the one real event that has been published. */
export function logCall(
  cluster: Cluster,
  call: { method: string; params: Record<string, unknown>; user: string; ip: string; success: boolean },
): void {
  const { events, quirks } = cluster;
  const { method: name, params, user, ip, success } = call;
  if (/^(Get|List|Test|Simulate)/.test(name) || (name.endsWith("ClusterAdmin") && quirks.adminEvents === "absent"))
    return;
  const details = {
    context: { ip, user },
    method: name,
    params: structuredClone(quirks.eventPasswords === "masked" ? masked(params) : params),
    success,
  };
  events.push({
    eventID: ++cluster.lastEventId,
    eventInfoType: "apiEvent",
    message: `API Call (${name})`,
    details: quirks.eventDetails === "object" ? details : toJson(details),
    timeOfReport: new Date().toISOString().replace("Z", "000Z"),
  });
  if (events.length > EVENTS_KEPT) events.shift();
}

export const eventMethods: Record<string, Method> = {
  ListEvents: method("9.6", "events", {}, (_, { cluster: { events, quirks } }) => ({
    events: (quirks.eventOrder === "newestFirst" ? events.toReversed() : events).map((event) => ({
      severity: 0,
      nodeID: 0,
      serviceID: 0,
      driveID: 0,
      driveIDs: [],
      timeOfPublish: event.timeOfReport,
      ...event,
    })),
  })),
};
