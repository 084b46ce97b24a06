// Reads one line of syslog. An outsider can choose text inside a line, so each pattern runs from the line's first character to its
// last, and takes the fields after a name from the end.
import { isAccessMethod } from "../../../provider/cluster/accessChanges";
import { isAddition } from "../../../provider/cluster/admins/loggedIds";
import { type LoggedEvent, parseEvent } from "../../../provider/cluster/eventLog";
import { isJsonObject, type Props, tryParseJson } from "../../../provider/util/json";

/** One call can give a line of each kind: when it arrives, when it is carried out, and when it has ended. */
export interface CallLine {
  kind: "arrival" | "dispatch" | "summary";
  method: string;
  user: string;
  authMethod?: string;
  ip?: string;
  /** For the dispatch of a call that adds an admin: the new account's name. No other parameter is kept. */
  addedName?: string;
}

/** The result of a call, which names no caller. */
interface ResultLine {
  kind: "result";
  method: string;
  /** The ID of the admin that the call has added, if it has. */
  addedId?: number;
}

interface EventLine {
  kind: "event";
  event: LoggedEvent;
  /** Set if the line does not show who has called, as when a receiver has cut it. */
  lacksCaller: boolean;
}

export interface SyslogLine {
  /** The receiver's time, as it is written. */
  stamp: string;
  node: string;
  /** The cluster's own time, if the line has it. */
  utc?: string;
  content: CallLine | ResultLine | EventLine;
}

const ISO_TIME = String.raw`\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d{1,9})?(?:Z|[+-]\d\d:?\d\d)?`;
const SHORT_TIME = String.raw`[A-Z][a-z]{2} {1,2}\d\d? \d\d:\d\d:\d\d`;

/** Before the time, an editor may have put a byte-order mark, grep a file's name or a line's number, and a receiver the priority. */
const LEAD = String.raw`\uFEFF?(?:[^\s\]]{1,300}?:)??(?:<\d+>(?:1 )?)?`;

/** The program and its process, as RFC 3164 has them, as rsyslog writes those of RFC 5424, and as that RFC has them. */
const PROGRAM = String.raw`(?:master-\d+|([\w-]{1,48}))(?:\[\d+\]:?| \d+ - -)`;

const PREFIX = new RegExp(
  String.raw`^${LEAD}(${ISO_TIME}|${SHORT_TIME}) ([\w.:-]{1,255}) ${PROGRAM} {1,2}` +
    String.raw`(?:(?:\[APP-\d+\] )?\[(API|Event)\] \d+ \S+ [^ |]+\|)?`,
);

const ARRIVAL = /^Calling RestAPI::(\w+) (?:\w+Threads=\d+ )*user=(.*?)(?: authMethod=(\w*))? sourceIP=(\S*)$/s;
const DISPATCH = /^RestAPI::(\w+) CALL:/;
const DISPATCH_END = /^ user=\[(.+?)\](?: authMethod=\[(\w*)\])? ip=\[([^\s\]]*)\]$/s;
/** An escaped quote starts no text. Otherwise a text that is never closed would be searched again from each of them. */
const JSON_TEXT = /(?<!\\)"[^"\\]*(?:\\.[^"\\]*)*"/gs;
/** A summary as Element writes it, with no escape in any text. That is three times faster to match than to parse. */
const PLAIN_SUMMARY = new RegExp(
  String.raw`^\{"action":"ApiCall",(?:"\w+":(?:\d+|"[^"\\]*"),){0,5}?"utc":"([^"\\]*)",(?:"ver":"[\d.]*",)?"xClusterApiCall":\{` +
    String.raw`(?:"AuthMthd":"(\w*)",)?"Method":"(\w+)","SourceIP":"([^"\\]*)",(?:"\w+":\d+,){0,5}"Username":"([^"\\]{1,1024})"\}\}$`,
);
const RESULT = /^RestAPI::(\w+) (?:SUCCESS(?: result=\{"clusterAdminID":(\d+)\})?|FAILED)/;
const EVENT = /^Successfully reported event=\{id=(\d{1,15}) type=(\w+) (?:\w+=\d+ )*(?:message=\[([^\]]*)\] details=)?/;
const EVENT_END = /^ reported=(\S+) published=\S+\}(?: mNumEventsPublished=\d*)?$/;

/** Where a line has lost its end, the next one follows without a line feed, and could pass for a part of it. */
const ANOTHER_LINE = / master-\d+[[ ]/;

/** A longer name is no account's. */
const LONGEST_NAME = 1024;

const textIn = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

function objectIn(json: string): Props | undefined {
  const value = tryParseJson(json);
  return isJsonObject(value) ? value : undefined;
}

/** A line that is cut may have lost the end of its address. */
function readArrival(text: string, isCut: boolean): CallLine | undefined {
  const match = text.length < 2 * LONGEST_NAME ? ARRIVAL.exec(text) : null;
  if (!match) return undefined;
  const { 1: method = "", 2: user = "", 3: authMethod, 4: ip } = match;
  return { kind: "arrival", method, user, authMethod, ip: isCut ? undefined : ip };
}

function readDispatch(text: string): CallLine | undefined {
  const nameStart = text.lastIndexOf(" user=[");
  const method = DISPATCH.exec(text)?.[1];
  if (method === undefined || nameStart < 0 || text.length - nameStart > 2 * LONGEST_NAME) return undefined;
  const [, user, authMethod, ip] = DISPATCH_END.exec(text.slice(nameStart)) ?? [];
  const params = text.slice(0, nameStart);
  // The name's field is in doubt if it lies inside a parameter's text, or if the name itself holds the start of such a field.
  if (user === undefined || /"| user=\[/.test(params.replace(JSON_TEXT, ""))) return undefined;
  const addedName = isAddition({ method })
    ? (textIn(objectIn(params.slice(params.indexOf("{")))?.username) ?? "")
    : undefined;
  return { kind: "dispatch", method, user, authMethod, ip, addedName };
}

function readApiLine(text: string, isCut: boolean): CallLine | ResultLine | undefined {
  const arrival = readArrival(text, isCut);
  if (arrival) return ANOTHER_LINE.test(arrival.user) ? undefined : arrival;
  if (ANOTHER_LINE.test(text)) return undefined;
  const [, method, id] = RESULT.exec(text) ?? [];
  if (method === undefined) return readDispatch(text);
  return { kind: "result", method, addedId: id === undefined ? undefined : Number(id) };
}

function readSummary(text: string): Pick<SyslogLine, "utc" | "content"> | undefined {
  const plain = PLAIN_SUMMARY.exec(text);
  if (plain) {
    const { 1: utc, 2: authMethod, 3: method = "", 4: ip, 5: user = "" } = plain;
    return { utc, content: { kind: "summary", method, user, authMethod, ip } };
  }
  const { action, utc, xClusterApiCall: call } = (text.startsWith("{") ? objectIn(text) : undefined) ?? {};
  if (action !== "ApiCall" || !isJsonObject(call)) return undefined;
  const [method, user] = [textIn(call.Method), textIn(call.Username)];
  if (method === undefined || user === undefined || user.length > LONGEST_NAME) return undefined;
  return {
    utc: textIn(utc),
    content: { kind: "summary", method, user, authMethod: textIn(call.AuthMthd), ip: textIn(call.SourceIP) },
  };
}

/** Nearly all events are calls about storage, of which only the caller matters. Taking just that is several times faster. */
function otherCallIn(eventId: number, { method, context, success }: Props = {}): LoggedEvent | undefined {
  if (typeof method !== "string" || isAccessMethod(method) || success !== true || !isJsonObject(context))
    return undefined;
  return { eventId, call: { method, user: textIn(context.user), ip: textIn(context.ip) } };
}

/** A receiver may cut a long line. The event still counts then, with no author and no time of its own. */
function readEvent(text: string): Pick<SyslogLine, "utc" | "content"> | undefined {
  const [start, eventID, eventInfoType = "", message = ""] = EVENT.exec(text) ?? [];
  if (start === undefined) return undefined;
  const end = text.lastIndexOf(" reported=");
  const details = objectIn(text.slice(start.length, end));
  const timeOfReport = details && EVENT_END.exec(text.slice(end))?.[1];
  if (timeOfReport === undefined && ANOTHER_LINE.test(text)) return undefined;
  const event =
    otherCallIn(Number(eventID), details) ?? parseEvent({ eventID, eventInfoType, message, details, timeOfReport });
  const isCall = eventInfoType.toLowerCase() === "apievent" && (message === "" || message.startsWith("API Call"));
  const lacksCaller = isCall && !(isJsonObject(details?.context) && textIn(details.context.user));
  return event && { utc: timeOfReport, content: { kind: "event", event, lacksCaller } };
}

/** There is no result for a line that is not understood. */
export function readLine(line: string, isCut: boolean): SyslogLine | undefined {
  const match = PREFIX.exec(line);
  if (!match) return undefined;
  // Taking a match apart by its indices is several times faster than as a list.
  const { 0: prefix, 1: stamp = "", 2: node = "", 3: otherProgram, 4: service } = match;
  // Any of a node's services may report an event, but only the master serves the cluster's API.
  if (service !== "Event" && otherProgram !== undefined) return undefined;
  const text = line.slice(prefix.length).trimEnd();
  if (service === "API") {
    const content = readApiLine(text, isCut);
    return content && { stamp, node, utc: undefined, content };
  }
  const read = service === "Event" ? readEvent(text) : readSummary(text);
  return read && { stamp, node, utc: read.utc, content: read.content };
}
