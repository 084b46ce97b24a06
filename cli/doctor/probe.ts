import { randomBytes } from "node:crypto";
import { ElementError } from "../../provider/client/errors";
import { addAdmin } from "../../provider/cluster/admins/add";
import { removeAdmin } from "../../provider/cluster/admins/remove";
import { quote } from "../../provider/util/quote";
import type { Connector } from "../clusters/connector";
import { asFailure } from "../errors";
import { printToStderr } from "../io/standardOutput";
import { type Answers, QUESTIONS, TemporaryAdmin } from "./questions";
import { type CheckResult, failed, ok } from "./result";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const removeByHand = (username: string): string => `Remove the admin ${quote(username)} by hand if the cluster has it.`;

class Probe {
  /** The capital letter shows what the cluster does with case. */
  readonly username = `Probe-${randomBytes(6).toString("hex")}`;
  /** What has been learnt so far. */
  readonly answers: Answers = {};
  /** Whether the admin may be on the cluster although no reply or listing has shown it. */
  private isInDoubt = false;

  constructor(private readonly connector: Connector) {}

  /** Asks the questions until `signal` is aborted. Call `cleanUp` afterwards, whatever happens. */
  async ask(signal: AbortSignal): Promise<void> {
    const admins = await (await this.connector.cluster({ signal })).admins();
    // The prefix satisfies a cluster that demands several kinds of character.
    const login = { username: this.username, password: `aZ9-${randomBytes(18).toString("base64url")}` };
    const wanted = { ...login, access: ["read"], attributes: {}, authMethod: "Cluster" };
    stopIfAborted(signal);
    const account = await addAdmin(admins, wanted).catch((error: unknown) => {
      this.isInDoubt = signal.aborted;
      throw error;
    });
    const admin = new TemporaryAdmin(admins, account, login);
    for (const question of QUESTIONS) {
      stopIfAborted(signal);
      Object.assign(this.answers, await question(admin));
    }
  }

  async cleanUp(): Promise<CheckResult> {
    try {
      // The connections are new, because those of the questions may have been cancelled or given up on.
      const admins = await (await this.connector.cluster()).admins();
      const made = admins.list.all().filter(({ username }) => username.toLowerCase() === this.username.toLowerCase());
      for (const admin of made) await removeAdmin(admins, admin);
      if (made.length === 0 && this.isInDoubt) throw new ElementError("The request to make it was never answered.");
      return ok("probe clean-up", "The temporary admin is gone.");
    } catch (error) {
      const summary = "The temporary admin may still be there.";
      const details = `${summary} ${asFailure(error).message} ${removeByHand(this.username)}`;
      // The JSON report holds no names, so the name of an admin that is left behind must also go here.
      printToStderr(`error: ${details}`);
      return failed("probe clean-up", summary, details);
    }
  }
}

function stopIfAborted(signal: AbortSignal): void {
  if (signal.aborted) throw new ElementError("The probe was interrupted.");
}

/** Makes a temporary admin, learns from it how a cluster behaves, and removes it. It touches nothing else. */
export async function runProbe(connector: Connector): Promise<{ checks: CheckResult[]; quirks: Answers }> {
  const probe = new Probe(connector);
  printToStderr(
    `The probe will now add the admin ${quote(probe.username)} with a random password, change its attributes and its access, try to add it a second time, and remove it. ` +
      "That admin has the access read and reporting, and for a moment clusterAdmins. Nothing else on the cluster is changed.",
  );
  const interruption = new AbortController();
  const onSignal = (): void => {
    if (interruption.signal.aborted) {
      printToStderr(`Stopped before the clean-up had finished. ${removeByHand(probe.username)}`);
      process.exit(1);
    }
    printToStderr(`Interrupted. Removing the admin ${quote(probe.username)} first.`);
    interruption.abort();
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);

  const checks: CheckResult[] = [];
  try {
    await probe.ask(interruption.signal);
    checks.push(ok("probe", "It ran to its end."));
  } catch (error) {
    checks.push(failed("probe", "It did not run to its end.", asFailure(error).message));
  } finally {
    checks.push(await probe.cleanUp());
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
  return { checks, quirks: probe.answers };
}
