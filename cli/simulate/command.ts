import { openSync, writeSync } from "node:fs";
import { ApiError, ElementError } from "../../provider/client/errors";
import { cannotWrite, errorCode } from "../../provider/util/files";
import { isJsonObject, tryParseJson } from "../../provider/util/json";
import { quote } from "../../provider/util/quote";
import { startSimulator } from "../../simulator";
import { connectorFor } from "../clusters/connection";
import { Subcommand } from "../command";
import { UsageError } from "../errors";
import { print, printToStderr } from "../io/standardOutput";
import { readKeptLogin, writeKeptLogin } from "./keptLogin";
import { readQuirksFile } from "./quirksFile";

type Flags = Partial<Record<"port" | "quirks" | "keep" | "as" | "syslog", string>>;

/** Has a running simulator make a call under another user's name. A real cluster refuses it and changes nothing. */
async function callAs(user: string, method: string | undefined, json = "{}"): Promise<void> {
  const params = tryParseJson(json);
  if (method === undefined || !isJsonObject(params)) {
    throw new UsageError(
      `--as needs a method, and takes its parameters as one JSON object: SetLoginBanner '{"enabled": false}'.`,
    );
  }
  const client = connectorFor({}).client();
  await client.callOnce("SimulateCall", { user, method, params }).catch((error: unknown) => {
    if (!(error instanceof ApiError) || error.errorName !== "xUnknownAPIMethod") throw error;
    throw new ElementError(`${error.message} Check the method's name, and that ELEMENTSW_SERVER names the simulator.`);
  });
  print(`${quote(user)} has called ${method}.`);
}

/** Each line is written before its call is answered. The lines may hold passwords, so only the user may read a new file. */
function appenderTo(path: string): (line: string) => void {
  try {
    const file = openSync(path, "a", 0o600);
    return (line) => writeSync(file, `${line}\n`);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

async function run(method: string | undefined, json: string | undefined, flags: Flags): Promise<void> {
  if (flags.as !== undefined) return callAs(flags.as, method, json);
  if (method !== undefined) throw new UsageError("A method needs --as, with the user who is to call it.");
  const file = flags.keep;
  const kept = file === undefined ? undefined : readKeptLogin(file);
  const port = Number(flags.port ?? kept?.port ?? 0);
  if (!Number.isInteger(port) || port < 0 || port > 65535) throw new UsageError("--port must be from 0 to 65535.");
  const report = flags.quirks === undefined ? {} : await readQuirksFile(flags.quirks);
  const onSyslog = flags.syslog === undefined ? undefined : appenderTo(flags.syslog);
  const simulator = await startSimulator({ ...report, ...kept, port, onSyslog }).catch((error: unknown) => {
    throw new ElementError(`Cannot listen on port ${port} (${errorCode(error)}). Choose another with --port.`);
  });
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => void simulator.stop());
  try {
    if (file !== undefined && kept) writeKeptLogin(file, { ...kept, port: Number(simulator.endpoint.split(":")[1]) });
    print(
      [
        `export ELEMENTSW_SERVER=${simulator.endpoint}`,
        `export ELEMENTSW_USERNAME=${simulator.username}`,
        `export ELEMENTSW_PASSWORD=${simulator.password}`,
        `export ELEMENTSW_FINGERPRINT=${simulator.fingerprint}`,
      ].join("\n"),
    );
  } catch (error) {
    await simulator.stop();
    throw error;
  }
  printToStderr("\nThe simulator is running. Paste those lines into another shell. Press Ctrl-C here to stop it.");
}

export const simulate = new Subcommand(
  "simulate",
  "Run a simulated cluster on loopback, and print the settings that reach it.",
  "The cluster starts with one admin and, without --keep, a new password and certificate. It runs until you stop the command.",
)
  .argument("[method]", "With --as, the API method to call.")
  .argument("[json]", "Its parameters, as one JSON object.")
  .option("--port <n>", "The port to listen on. Default: any free port.")
  .option("--quirks <file>", "Behave as the cluster in a report of `doctor --probe --json` does.")
  .option("--keep <file>", "Keep the port, the password and the certificate in this file, for the next start.")
  .option("--syslog <file>", "Add the lines that a syslog receiver would write to this file.")
  .option("--as <user>", "Start nothing. Call the method as this user, on the simulator that ELEMENTSW_* names.")
  .action(run);
