import { randomBytes } from "node:crypto";
import { ElementError } from "../../provider/client/errors";
import { addAdmin } from "../../provider/cluster/admins/add";
import { removeAdmin } from "../../provider/cluster/admins/remove";
import { quote } from "../../provider/util/quote";
import type { Connector } from "../clusters/connector";
import { asFailure } from "../errors";
import { type Answers, QUESTIONS, TemporaryAdmin } from "./questions";

/** Makes a temporary admin, learns from it how a cluster behaves, and removes it. It touches nothing else. */
export class Probe {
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
    const account = await addAdmin(admins, wanted, () => undefined).catch((error: unknown) => {
      this.isInDoubt = signal.aborted;
      throw error;
    });
    const admin = new TemporaryAdmin(admins, account, login);
    for (const question of QUESTIONS) {
      stopIfAborted(signal);
      Object.assign(this.answers, await question(admin));
    }
  }

  /** Removes the temporary admin. If it may still be there, the error names it. */
  async cleanUp(): Promise<void> {
    const advice = `Remove the admin ${quote(this.username)} by hand if the cluster has it.`;
    try {
      // The connections are new, because those of the questions may have been cancelled or given up on.
      const admins = await (await this.connector.cluster()).admins();
      const made = admins.list.all().filter(({ username }) => username.toLowerCase() === this.username.toLowerCase());
      for (const admin of made) await removeAdmin(admins, admin);
      if (made.length === 0 && this.isInDoubt) throw new ElementError("The request to make it was never answered.");
    } catch (error) {
      throw new ElementError(`The temporary admin may still be there. ${asFailure(error).message} ${advice}`);
    }
  }
}

function stopIfAborted(signal: AbortSignal): void {
  if (signal.aborted) throw new ElementError("The probe was interrupted.");
}
