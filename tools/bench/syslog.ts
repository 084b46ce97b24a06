// Times `report --syslog` against `grep -c`, and takes its memory at two sizes.
import { execFile } from "node:child_process";
import { createWriteStream, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { type Simulator, startSimulator } from "../../simulator";
import { Syslog } from "../../simulator/syslog";
import { CLI } from "../paths";
import { median, PRINT_MEMORY, printTable, seconds } from "./measure";
import { variablesFor } from "./workload";

const GIGABYTE = 1e9;
const USERS = 20;

/** A node writes about 750 MB a day, and this is the time from one of its lines to the next. */
const LINE_MS = 29;

const OTHER_LINE =
  "[APP-5] [MS] 7002 Worker-2 ms/ServiceReporter.cpp:145:ReportUsage|Reporting the usage of a Primary service serviceID=23 usedBytes=1900000000000 state=Ready Errors=[] sliceIDs={11,12}";

/** One line in fifteen starts a call, and one in a hundred is an event. Some versions also write a summary of each call. */
function* logOf(bytes: number, hasSummaries: boolean): Generator<string> {
  let [time, written, text] = [Date.now() - (bytes / 250) * LINE_MS, 0, ""];
  const syslog = new Syslog(
    "node1",
    () => new Date(time),
    (line) => (text += `${line}\n`),
  );
  for (let n = 1; written < bytes; n++) {
    const caller = { user: `user${n % USERS}`, ip: `192.0.2.${n % 7}`, authMethod: "Cluster" };
    time += 15 * LINE_MS;
    syslog.request("ListVolumeStats", caller);
    if (hasSummaries) syslog.summary("ListVolumeStats", caller);
    const stamp = new Date(time).toISOString().replace("Z", "000Z");
    text += `${stamp} node1 master-1[4100]: ${OTHER_LINE}\n`.repeat(hasSummaries ? 13 : 14);
    if (n % 7 === 0) {
      const details = {
        context: caller,
        method: "CreateSnapshot",
        params: { volumeID: n, retention: "0:5:00" },
        success: true,
      };
      syslog.event({
        eventID: n / 7,
        eventInfoType: "apiEvent",
        message: "API Call (CreateSnapshot)",
        details,
        timeOfReport: stamp,
      });
    }
    if (text.length < 1e6) continue;
    written += text.length;
    yield text;
    text = "";
  }
}

/** Resolves to the report's peak memory in megabytes. Without a file, it reads `input`. */
async function report(
  simulator: Simulator,
  folder: string,
  path: string,
  input: Iterable<string> = [],
): Promise<number> {
  const args = ["--require", "./memory.js", CLI, "report", "--name", "east", "--syslog", `east=${path}`];
  const running = promisify(execFile)(process.execPath, args, {
    cwd: folder,
    env: variablesFor(simulator),
  });
  const { stdin } = running.child;
  const [{ stdout, stderr }] = await Promise.all([running, stdin && pipeline(Readable.from(input), stdin)]);
  if (stdout.match(/Last seen/g)?.length !== USERS) throw new Error(`The report has not seen all users.\n${stdout}`);
  return Number(stderr) / 1024;
}

async function measureMix(
  simulator: Simulator,
  folder: string,
  hasSummaries: boolean,
  rounds: number,
): Promise<string[]> {
  const file = join(folder, "element.log");
  await pipeline(Readable.from(logOf(GIGABYTE, hasSummaries)), createWriteStream(file, { flush: true }));
  const [grep, ours, megabytes]: [number[], number[], number[]] = [[], [], []];
  for (let round = 0; round < rounds; round++) {
    grep.push(
      await seconds(() =>
        promisify(execFile)("grep", ["-c", "RestAPI::", file], { env: { ...process.env, LC_ALL: "C" } }),
      ),
    );
    ours.push(await seconds(async () => megabytes.push(await report(simulator, folder, file))));
  }
  const piped = await report(simulator, folder, "-", logOf(GIGABYTE, hasSummaries));
  const tenfold = await report(simulator, folder, "-", logOf(10 * GIGABYTE, hasSummaries));
  return [
    hasSummaries ? "With summaries" : "Without summaries",
    ...[median(grep), median(ours), median(ours) / median(grep)].map((value) => value.toFixed(2)),
    ...[Math.max(...megabytes), piped, tenfold].map((value) => value.toFixed(0)),
  ];
}

export async function measureSyslog(rounds: number): Promise<void> {
  const [simulator, folder] = [await startSimulator(), mkdtempSync(join(tmpdir(), "element-bench-"))];
  try {
    writeFileSync(join(folder, "memory.js"), PRINT_MEMORY);
    for (let n = 0; n < USERS; n++) simulator.addAdmin({ username: `user${n}` });
    printTable(
      ["1 GB", "grep -c (s)", "Ours (s)", "Ratio", "Peak memory (MB)", "From a pipe (MB)", "10 GB from a pipe (MB)"],
      [await measureMix(simulator, folder, false, rounds), await measureMix(simulator, folder, true, rounds)],
    );
  } finally {
    rmSync(folder, { recursive: true });
    await simulator.stop();
  }
}
