import { type CheckResult, diagnose, ElementError, type Inspector, Probe, quote, VERSION } from "../provider/inspect";
import { type Command, print, tell, UsageError } from "./command";
import { CONNECTION_FLAGS, PASSWORD_NOTE } from "./connection";
import { fleetOf } from "./fleet";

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

async function runProbe(inspector: Inspector): Promise<{ checks: CheckResult[]; quirks: Probe["answers"] }> {
  const probe = new Probe(inspector);
  const name = quote(probe.username);
  tell(
    `The probe will now add the admin ${name} with a random password, change its attributes and its access, try to add it a second time, and remove it. ` +
      "That admin has the access read and reporting, and for a moment clusterAdmins. Nothing else on the cluster is changed.",
  );
  const interruption = new AbortController();
  const onSignal = (): void => {
    if (interruption.signal.aborted) {
      tell(`Stopped before the clean-up had finished. Remove the admin ${name} by hand if the cluster has it.`);
      process.exit(1);
    }
    tell(`Interrupted. Removing the admin ${name} first.`);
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
    if (cleanUp.details) tell(`error: ${cleanUp.details}`);
    checks.push(cleanUp);
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
  return { checks, quirks: probe.answers };
}

const mayProbe = (checks: CheckResult[]): boolean =>
  checks.some(({ name, status }) => name === "reply of ListClusterAdmins" && status === "ok");

export const doctor: Command = {
  usage: "doctor",
  summary: "Check whether the provider will work on a cluster. Without --probe it only reads.",
  flags: {
    ...CONNECTION_FLAGS,
    json: { help: "Print one JSON object, which holds no username and no address." },
    probe: { help: "Also make a temporary admin to learn how the cluster behaves, and remove it." },
    "accept-eula": { help: "Accept NetApp's End User License Agreement, as adding an admin requires." },
  },
  notes: `${PASSWORD_NOTE} The exit code is 1 if a check fails.`,
  maxArguments: 0,

  async run(flags) {
    if (flags.probe && !flags["accept-eula"]) {
      throw new UsageError(
        "--probe adds an admin, so it needs --accept-eula to accept NetApp's End User License Agreement.",
      );
    }
    const [inspector] = (await fleetOf(flags)) as [Inspector];
    const { checks, apiVersion } = await diagnose(inspector);
    if (!flags.json) printChecks(checks);

    const notProbed: CheckResult = {
      name: "probe",
      status: "skipped",
      summary: "This needs an account that can list the admins.",
    };
    const probed = flags.probe && mayProbe(checks) ? await runProbe(inspector) : undefined;
    const probeChecks = probed?.checks ?? (flags.probe ? [notProbed] : []);
    const all = [...checks, ...probeChecks];
    const ok = all.every(({ status }) => status !== "failed");
    if (flags.json) {
      const anonymous = all.map(({ name, status, summary }) => ({ name, status, summary }));
      print(
        JSON.stringify({ version: VERSION, ok, apiVersion, checks: anonymous, quirks: probed?.quirks }, undefined, 2),
      );
    } else {
      printChecks(probeChecks);
      for (const [quirk, answer] of Object.entries(probed?.quirks ?? {}))
        print(`${"found".padEnd(9)}${quirk}: ${answer}`);
    }
    if (!ok) process.exitCode = 1;
  },
};
