import { quote } from "../../provider/util/quote";
import { VERSION } from "../../provider/util/version";
import { PASSWORD_NOTE } from "../clusters/connection";
import { mapClusters } from "../clusters/connector";
import { describeDuplicate, findDuplicates } from "../clusters/duplicates";
import { FLEET_FLAGS, type FleetFlags, fleetOf, isFleet } from "../clusters/fleet";
import { Subcommand } from "../command";
import { UsageError } from "../errors";
import { promptPassword } from "../io/prompt";
import { print } from "../io/standardOutput";
import { diagnose, type Diagnosis } from "./diagnose";
import { LdapUserCheck } from "./ldapUser";
import { runProbe } from "./probe";
import type { Answers } from "./questions";
import { type CheckResult, skipped, warning } from "./result";

type Flags = FleetFlags & { ldapUser?: string; json?: true; probe?: true; acceptEula?: true };

const LABELS = { ok: "ok", warning: "warning", failed: "FAILED", skipped: "skipped" };

function printChecks(checks: CheckResult[]): void {
  for (const { name, status, summary, details } of checks) {
    print(`${LABELS[status].padEnd(9)}${name}: ${details ?? summary}`);
  }
}

const hasPassed = ({ checks }: Diagnosis, name: string): boolean =>
  checks.some((check) => check.name === name && check.status === "ok");

const isHealthy = ({ checks }: Diagnosis): boolean => checks.every(({ status }) => status !== "failed");

async function askForLdapUser(username: string | undefined): Promise<LdapUserCheck | undefined> {
  if (username === undefined) return undefined;
  if (username === "") throw new UsageError("--ldap-user needs the name that the user logs in with.");
  const password = await promptPassword(`Password of ${quote(username)}`);
  // A directory may take an empty password for an anonymous login, which always works.
  if (password === "")
    throw new UsageError("--ldap-user needs the user's password, from the prompt or from standard input.");
  return new LdapUserCheck({ username, password });
}

/** Runs the probe, adds its checks to the diagnosis, and resolves to the quirks that it found. */
async function addProbe(diagnosis: Diagnosis, flags: Flags): Promise<Answers | undefined> {
  const { checks, quirks } = hasPassed(diagnosis, "reply of ListClusterAdmins")
    ? await runProbe(diagnosis.connector)
    : { checks: [skipped("probe", "This needs an account that can list the admins.")] };
  diagnosis.checks.push(...checks);
  if (!flags.json) {
    printChecks(checks);
    for (const [quirk, answer] of Object.entries(quirks ?? {})) print(`${"found".padEnd(9)}${quirk}: ${answer}`);
  }
  return quirks;
}

function warnOfDuplicates(diagnoses: Diagnosis[]): void {
  const summary = "An earlier entry leads to the same cluster. Keep one of the two.";
  for (const [duplicate, first] of findDuplicates(diagnoses, ({ identity }) => identity)) {
    duplicate.checks.push(warning("fleet", summary, describeDuplicate(first.connector.name, duplicate.connector.name)));
  }
}

function printFleet(diagnoses: Diagnosis[]): void {
  for (const { connector, checks } of diagnoses) {
    print(`Cluster ${quote(connector.name)}`);
    printChecks(checks);
    print("");
  }
  const unhealthy = diagnoses.filter((each) => !isHealthy(each)).map(({ connector }) => quote(connector.name));
  print(unhealthy.length === 0 ? "No check failed." : `A check failed on ${unhealthy.join(", ")}.`);
}

/** A diagnosis without its details, which hold names and addresses. */
function anonymize(diagnosis: Diagnosis): object {
  const checks = diagnosis.checks.map(({ name, status, summary }) => ({ name, status, summary }));
  return { ok: isHealthy(diagnosis), apiVersion: diagnosis.apiVersion, checks };
}

async function run(flags: Flags): Promise<void> {
  if (flags.probe && !flags.acceptEula) {
    throw new UsageError(
      "--probe adds an admin, so it needs --accept-eula to accept NetApp's End User License Agreement.",
    );
  }
  const connectors = await fleetOf(flags);
  const ldapUser = await askForLdapUser(flags.ldapUser);
  const diagnoses = await mapClusters(connectors, diagnose);
  warnOfDuplicates(diagnoses);
  for (const each of diagnoses) {
    if (ldapUser && hasPassed(each, "login")) each.checks.push(await ldapUser.run(each.connector));
  }

  const single = isFleet(flags) ? undefined : diagnoses[0];
  if (!flags.json && single) printChecks(single.checks);
  if (!flags.json && !single) printFleet(diagnoses);
  const quirks = flags.probe && single ? await addProbe(single, flags) : undefined;

  const ok = diagnoses.every(isHealthy);
  const result = single ? { ...anonymize(single), quirks } : { ok, clusters: diagnoses.map(anonymize) };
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
  .option(
    "--probe",
    "Also make a temporary admin to learn how the cluster behaves, and remove it. It takes one cluster.",
  )
  .option("--accept-eula", "Accept NetApp's End User License Agreement, as adding an admin requires.")
  .addOptions(FLEET_FLAGS)
  .action(run);
