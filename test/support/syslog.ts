// Lines of syslog with made-up values, and a report that reads them.
import { join } from "node:path";
import { MARK, simulator } from "./fixtures";
import { folderWith } from "./folder";
import { cli, envOf } from "./processes";

export const [HOUR, DAY] = [3_600_000, 86_400_000];

/** The start of the present minute, so that a time without a fraction is the same time. */
export const NOW = Math.floor(Date.now() / 60_000) * 60_000;

export const ago = (milliseconds) => new Date(NOW - milliseconds).toISOString();

/** The node of the simulator that `cluster` starts. */
export const NODE = "sim-c427-1";

const line = (time, text, node = NODE) => `${time} ${node} master-1[77]: ${text}`;
const api = (text) => `[APP-5] [API] 12 Worker-2 httpserver/RestAPIServer.cpp:1:Run|${text}`;

export const arrival = (time, user, { method = "ListVolumes", ip = "192.0.2.9", authMethod = "Cluster", node } = {}) =>
  line(
    time,
    api(
      `Calling RestAPI::${method} activeApiThreads=1 totalApiThreads=16 user=${user} authMethod=${authMethod} sourceIP=${ip}`,
    ),
    node,
  );

/** As Element 11.7 writes it, with no auth method. */
export const summary = (time, Username, { Method = "ListVolumes", SourceIP = "192.0.2.9" } = {}) =>
  line(
    time,
    JSON.stringify({
      action: "ApiCall",
      system: "Cluster",
      utc: time,
      xClusterApiCall: { Method, SourceIP, Username },
    }),
  );

export const dispatch = (time, user, params) =>
  line(
    time,
    api(
      `RestAPI::CreateVolume CALL: loggedParams=${JSON.stringify(params)} user=[${user}] authMethod=[Cluster] ip=[192.0.2.9]`,
    ),
  );

export const event = (time, id, message, details) =>
  line(
    time,
    `[Event] 12 Worker-2 serviceshared/EventReporter.cpp:2:ReportEvent|Successfully reported event={id=${id} type=ApiEvent nodeID=1 message=[${message}] details=${JSON.stringify(details)} reported=${time} published=${time}} mNumEventsPublished=1`,
  );

export const change = (time, id, method, params) =>
  event(time, id, `API Call (${method})`, {
    context: { ip: "192.0.2.7", user: "backup" },
    method,
    params,
    success: true,
  });

export const failure = (time, id, username, ipaddress = "192.0.2.9") =>
  event(time, id, "Authentication Failure", { ipaddress, username });

export const noise = (time, text = "a volume is well") =>
  line(time, `[APP-5] [MS] 12 Worker-2 ms/Volumes.cpp:3:Check|${text}`);

/** A call by "metrics" in every hour between these two numbers of days ago. */
export const hourly = (fromDays, toDays = 0) =>
  Array.from({ length: (fromDays - toDays) * 24 + 1 }, (_, n) => arrival(ago(fromDays * DAY - n * HOUR), "metrics"));

export const textOf = (lines) => lines.map((each) => `${each}\n`).join("");

/** The path of a file that has these lines, or this content. */
export const logFile = (content, name = "element.log") =>
  join(folderWith({ [name]: Array.isArray(content) ? textOf(content) : content }), name);

/** A simulator that keeps its syslog in `lines`, and ways to report on it that also search the output for passwords. */
export async function cluster(usernames = [], options = {}) {
  const lines = [];
  const sim = await simulator({
    uuid: "c427913a-6eb7-49ee-be07-4188f5c17f77",
    onSyslog: (each) => lines.push(each),
    ...options,
  });
  for (const username of usernames) sim.addAdmin({ username, password: `${MARK}-${username}` });
  async function run(args, input) {
    const result = await cli(["report", ...args], envOf(sim), input);
    expect(result.stdout + result.stderr).not.toContain(MARK);
    return result;
  }
  async function read(content, ...flags) {
    const { stdout, stderr, code } = await run([
      "--format=json",
      "--syslog",
      typeof content === "string" ? content : logFile(content),
      ...flags,
    ]);
    if (code !== 0) throw new Error(stderr);
    const report = JSON.parse(stdout);
    const [first] = report.clusters;
    const usage = Object.fromEntries(first.admins.map((account) => [account.username, account.usage]));
    const dormant = report.findings.flatMap(({ kind, username }) => (kind === "dormant" ? username : []));
    return { ...first, report, usage, dormant };
  }
  return { sim, lines, run, read };
}
