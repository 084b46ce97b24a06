import { ElementError } from "../../provider/client/errors";
import { quote } from "../../provider/util/quote";
import { VERSION } from "../../provider/util/version";
import { PASSWORD_NOTE } from "../clusters/connection";
import { type Connector, sideBySide } from "../clusters/connector";
import { describeDuplicate, findDuplicates } from "../clusters/duplicates";
import { FLEET_FLAGS, type FleetFlags, fleetOf, isFleet } from "../clusters/fleet";
import { Subcommand } from "../command";
import { UsageError } from "../errors";
import { promptPassword } from "../io/prompt";
import { print, printToStderr } from "../io/standardOutput";
import { diagnose, type Diagnosis } from "./diagnose";
import { LdapUserCheck } from "./ldapUser";
import { Probe } from "./probe";
import type { CheckResult } from "./result";

type Flags = FleetFlags & { ldapUser?: string; json?: true; probe?: true; acceptEula?: true };

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const LABELS = { ok: "ok", warning: "warning", failed: "FAILED", skipped: "skipped" };

function printChecks(checks: CheckResult[]): void {
  for (const { name, status, summary, details } of checks) {
    print(`${LABELS[status].padEnd(9)}${name}: ${details ?? summary}`);
  }
}

/** Runs one stage of the probe, and gives its outcome as a check. */
async function stage(name: string, work: () => Promise<void>, success: string, failure: string): Promise<CheckResult> {
  try {
    await work();
    return { name, status: "ok", summary: success };
  } catch (error) {
    if (!(error instanceof ElementError)) throw error;
    return { name, status: "failed", summary: failure, details: error.message };
  }
}

async function runProbe(connector: Connector): Promise<{ checks: CheckResult[]; quirks: Probe["answers"] }> {
  const probe = new Probe(connector);
  const name = quote(probe.username);
  printToStderr(
    `The probe will now add the admin ${name} with a random password, change its attributes and its access, try to add it a second time, and remove it. ` +
      "That admin has the access read and reporting, and for a moment clusterAdmins. Nothing else on the cluster is changed.",
  );
  const interruption = new AbortController();
  const onSignal = (): void => {
    if (interruption.signal.aborted) {
      printToStderr(
        `Stopped before the clean-up had finished. Remove the admin ${name} by hand if the cluster has it.`,
      );
      process.exit(1);
    }
    printToStderr(`Interrupted. Removing the admin ${name} first.`);
    interruption.abort();
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);

  const checks: CheckResult[] = [];
  try {
    checks.push(
      await stage("probe", () => probe.ask(interruption.signal), "It ran to its end.", "It did not run to its end."),
    );
  } finally {
    const cleanUp = await stage(
      "probe clean-up",
      () => probe.cleanUp(),
      "The temporary admin is gone.",
      "The temporary admin may still be there.",
    );
    // The JSON report holds no names, so the name of an admin that is left behind must also go here.
    if (cleanUp.details) printToStderr(`error: ${cleanUp.details}`);
    checks.push(cleanUp);
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
  return { checks, quirks: probe.answers };
}

interface Examination extends Diagnosis {
  connector: Connector;
  quirks?: Probe["answers"];
}

const hasPassed = ({ checks }: Examination, name: string): boolean =>
  checks.some((check) => check.name === name && check.status === "ok");

const isHealthy = ({ checks }: Examination): boolean => checks.every(({ status }) => status !== "failed");

function checkFlags(flags: Flags): void {
  if (flags.probe && isFleet(flags))
    throw new UsageError("--probe changes a cluster, so it takes one at a time. Name it with --endpoint.");
  if (flags.probe && !flags.acceptEula) {
    throw new UsageError(
      "--probe adds an admin, so it needs --accept-eula to accept NetApp's End User License Agreement.",
    );
  }
}

async function askForLdapUser(username: string | undefined): Promise<LdapUserCheck | undefined> {
  if (username === undefined) return undefined;
  if (username === "") throw new UsageError("--ldap-user needs the name that the user logs in with.");
  const password = await promptPassword(`Password of ${quote(username)}`);
  // A directory may take an empty password for an anonymous login, which always works.
  if (password === "")
    throw new UsageError("--ldap-user needs the user's password, from the prompt or from standard input.");
  return new LdapUserCheck({ username, password });
}

async function addProbe(examination: Examination, isQuiet: boolean): Promise<void> {
  const skipped: CheckResult = {
    name: "probe",
    status: "skipped",
    summary: "This needs an account that can list the admins.",
  };
  const probed = hasPassed(examination, "reply of ListClusterAdmins")
    ? await runProbe(examination.connector)
    : undefined;
  const checks = probed?.checks ?? [skipped];
  examination.checks.push(...checks);
  examination.quirks = probed?.quirks;
  if (isQuiet) return;
  printChecks(checks);
  for (const [quirk, answer] of Object.entries(probed?.quirks ?? {})) print(`${"found".padEnd(9)}${quirk}: ${answer}`);
}

function warnOfDuplicates(examinations: Examination[]): void {
  for (const [duplicate, first] of findDuplicates(examinations, ({ identity }) => identity)) {
    duplicate.checks.push({
      name: "fleet",
      status: "warning",
      summary: "An earlier entry leads to the same cluster. Keep one of the two.",
      details: describeDuplicate(first.connector.name, duplicate.connector.name),
    });
  }
}

function printFleet(examinations: Examination[]): void {
  for (const { connector, checks } of examinations) {
    print(`Cluster ${quote(connector.name)}`);
    printChecks(checks);
    print("");
  }
  const unhealthy = examinations.filter((each) => !isHealthy(each)).map(({ connector }) => quote(connector.name));
  print(unhealthy.length === 0 ? "No check failed." : `A check failed on ${unhealthy.join(", ")}.`);
}

function anonymous(examination: Examination): object {
  const { apiVersion, quirks } = examination;
  const checks = examination.checks.map(({ name, status, summary }) => ({ name, status, summary }));
  return { ok: isHealthy(examination), apiVersion, checks, quirks };
}

async function run(flags: Flags): Promise<void> {
  checkFlags(flags);
  const connectors = await fleetOf(flags);
  const ldapUser = await askForLdapUser(flags.ldapUser);
  const examinations: Examination[] = await sideBySide(connectors, async (connector) => ({
    connector,
    ...(await diagnose(connector)),
  }));
  warnOfDuplicates(examinations);
  for (const each of examinations) {
    if (ldapUser && hasPassed(each, "login")) each.checks.push(await ldapUser.run(each.connector));
  }

  const single = isFleet(flags) ? undefined : examinations[0];
  if (!flags.json && single) printChecks(single.checks);
  if (!flags.json && !single) printFleet(examinations);
  if (flags.probe && single) await addProbe(single, flags.json === true);

  const ok = examinations.every(isHealthy);
  const result = single ? anonymous(single) : { ok, clusters: examinations.map(anonymous) };
  if (flags.json) print(JSON.stringify({ version: VERSION, ...result }, undefined, 2));
  if (!ok) process.exitCode = 1;
}

export const doctor = new Subcommand(
  "doctor",
  "Check whether the provider will work on a cluster. Without --probe it only reads.",
  `${PASSWORD_NOTE} The exit code is 1 if a check fails.`,
)
  .option(
    "--ldap-user <name>",
    "Try this user's LDAP login, and say which admins it matches. It asks for the password.",
  )
  .option("--json", "Print one JSON object, which holds no username and no address.")
  .option("--probe", "Also make a temporary admin to learn how the cluster behaves, and remove it.")
  .option("--accept-eula", "Accept NetApp's End User License Agreement, as adding an admin requires.")
  .addOptions(FLEET_FLAGS)
  .action(run);
