import { Mutex } from "async-mutex";
import type { ElementClient } from "../../client/client";
import { isRefusal } from "../../client/errors";
import type { Wording } from "../../client/wording";
import { sameJson } from "../../util/json";
import { respell } from "./access";
import type { AdminList } from "./adminList";
import { OwnAccount } from "./ownAccount";

/**
 * A cluster can answer "done" to a write that it carried out differently. Reading back every write would double the
 * requests. So for each risk, only the operation's first write with that risk is read back. If that one went wrong, all
 * later ones are read back too. A faulty write that is not read back shows up as drift. Its repair is then the first write, and is read back.
 */
class WriteVerifier {
  private readonly verdicts = new Map<string, Promise<boolean>>();

  /** Resolves to whether the write worked. `readBack` is not called if earlier writes have passed all its risks. */
  async verify(risks: string[], readBack: () => Promise<boolean>): Promise<boolean> {
    const earlier = risks.flatMap((risk) => this.verdicts.get(risk) ?? []);
    if (earlier.length === risks.length && (await Promise.all(earlier)).every(Boolean)) return true;
    const verdict = readBack();
    const settled = verdict.catch(() => false);
    for (const risk of risks) if (!this.verdicts.has(risk)) this.verdicts.set(risk, settled);
    return verdict;
  }
}

/** A cluster's admins as one account works on them. Adding, modifying and removing are in the files beside this. */
export class Admins {
  readonly own: OwnAccount;
  readonly verifier = new WriteVerifier();
  /** The auth methods whose usernames this cluster was seen to store in lower case. */
  readonly lowerCaseMethods = new Set<string>();
  private acceptedSpelling?: string;
  private readonly listing = new Mutex();
  /** The listing that has been asked for, and has not started yet. */
  private queued?: Promise<void>;

  private constructor(
    readonly client: ElementClient,
    readonly list: AdminList,
  ) {
    this.own = new OwnAccount(client, list);
  }

  static async load(client: ElementClient, list: AdminList): Promise<Admins> {
    const admins = new Admins(client, list);
    if (!list.loaded) await admins.reload();
    return admins;
  }

  get address(): string {
    return this.client.address;
  }

  get wording(): Wording {
    return this.client.connection.wording;
  }

  /** Updates the list from a listing that starts after this call. Callers who wait at the same time share that listing. */
  reload(): Promise<void> {
    this.queued ??= this.listing.runExclusive(() => {
      this.queued = undefined;
      return this.list.replace(async () => (await this.client.read("ListClusterAdmins", {})).clusterAdmins);
    });
    return this.queued;
  }

  /** Sends `access` as written. If the cluster refuses it, this tries the other spelling of `clusterAdmin(s)`. */
  async inEitherSpelling<T>(access: string[], send: (access: string[]) => Promise<T>): Promise<T> {
    const other = respell(access);
    if (sameJson(access, other)) return send(access);
    if (this.acceptedSpelling) return send(access.includes(this.acceptedSpelling) ? access : other);
    try {
      return await send(access);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const result = await send(other).catch((second: unknown) => {
        throw isRefusal(second) ? error : second;
      });
      this.acceptedSpelling = other.find((type) => !access.includes(type));
      return result;
    }
  }
}
