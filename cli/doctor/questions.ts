// The questions that NetApp's documents leave open, each settled with a temporary admin. The answers are named as the
// simulator's quirks are.
import { setTimeout as sleep } from "node:timers/promises";
import { ElementError, ignoreRefusal, isRefusal } from "../../provider/client/errors";
import type { Admin, AdminChanges } from "../../provider/client/objects";
import type { Admins } from "../../provider/cluster/admins/admins";
import { noLongerThere } from "../../provider/cluster/admins/modify";
import { parseEvents } from "../../provider/cluster/eventLog";
import { stringifyExactJson } from "../../provider/util/exactJson";
import { sameJson } from "../../provider/util/json";

export type Answers = Record<string, string | number>;

/** A cluster may take a moment to publish an event. */
const EVENT_WAITS_MS = [0, 500, 1500];

/** The temporary admin, and the username and password that it was made with. */
export class TemporaryAdmin {
  constructor(
    readonly admins: Admins,
    readonly account: Admin,
    readonly login: { username: string; password: string },
  ) {}

  /** Changes the admin, and resolves to it as the cluster then lists it. */
  async modify(changes: AdminChanges): Promise<Admin> {
    const { client } = this.admins;
    await client.withRetries(async (isRetry) => {
      // If the admin has gone meanwhile, its ID may be someone else's.
      if (isRetry) await this.current();
      await client.callOnce("ModifyClusterAdmin", { clusterAdminID: this.account.clusterAdminID, ...changes });
    });
    return this.current();
  }

  private async current(): Promise<Admin> {
    await this.admins.reload();
    const live = this.admins.list.findCurrent(this.account);
    if (live) return live;
    throw noLongerThere(this.admins, this.account);
  }
}

async function attributeUpdates(admin: TemporaryAdmin): Promise<Answers> {
  await admin.modify({ attributes: { first: 1 } });
  const { attributes } = await admin.modify({ attributes: { second: 2 } });
  return { attributeUpdates: "first" in attributes ? "merge" : "replace" };
}

// A cluster that sorts the types keeps one of these orders by chance, so both are tried.
async function accessOrder(admin: TemporaryAdmin): Promise<Answers> {
  for (const access of [
    ["reporting", "read"],
    ["read", "reporting"],
  ]) {
    if (!sameJson((await admin.modify({ access })).access, access)) return { accessOrder: "reversed" };
  }
  return { accessOrder: "sent" };
}

async function accessSpelling(admin: TemporaryAdmin): Promise<Answers> {
  const accepted: string[] = [];
  for (const spelling of ["clusterAdmin", "clusterAdmins"]) {
    const live = await admin.modify({ access: [spelling] }).catch(ignoreRefusal);
    if (live?.access.some((type) => type.startsWith("clusterAdmin"))) accepted.push(spelling);
  }
  await admin.modify({ access: ["read"] });
  const [only] = accepted;
  return only === undefined ? {} : { adminAccessSpelling: accepted.length > 1 ? "either" : only };
}

async function usernameCase({ admins, account, login }: TemporaryAdmin): Promise<Answers> {
  if (account.username !== login.username) return { usernameCase: "lowered" };
  const isIgnored = await admins.client.accepts({ ...login, username: login.username.toUpperCase() });
  return { usernameCase: isIgnored ? "ignored" : "exact" };
}

async function errors({ admins, login }: TemporaryAdmin): Promise<Answers> {
  try {
    await admins.client.write("AddClusterAdmin", { ...login, access: ["read"], attributes: {}, acceptEula: true });
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const isSpecific = /duplicate|exist|taken|unique/i.test(error.errorName);
    return { errorNames: isSpecific ? "specific" : "generic", errorStatus: error.status === 200 ? 200 : 500 };
  }
  throw new ElementError(`${admins.address} accepted a second admin with the same name.`);
}

async function events({ admins, login }: TemporaryAdmin): Promise<Answers> {
  for (const wait of EVENT_WAITS_MS) {
    await sleep(wait);
    const log = await admins.client.read("ListEvents", {}).catch(ignoreRefusal);
    if (!log) return {};
    const isLogged = parseEvents(log.events).calls.some(
      ({ params, user }) =>
        user !== undefined && String(params?.username).toLowerCase() === login.username.toLowerCase(),
    );
    const eventPasswords = stringifyExactJson(log.events).includes(login.password) ? "shown" : "masked";
    if (isLogged) return { adminEvents: "logged", eventPasswords };
  }
  return { adminEvents: "absent" };
}

export const QUESTIONS = [usernameCase, attributeUpdates, accessOrder, errors, accessSpelling, events];
