import type { ElementClient } from "../client/client";
import { ignoreDenial } from "../client/errors";
import type { Admin } from "../client/objects";
import type { Wording } from "../client/wording";
import type { AdminList } from "./admins/adminList";
import { Admins } from "./admins/admins";
import { findElementsOwn, mayBeElementsOwn } from "./admins/builtIn";
import type { EventLog } from "./eventLog";
import type { Identity } from "./identity";

/** One operation's view of a cluster, as one account sees it. */
export class Cluster {
  private loadedAdmins?: Promise<Admins>;

  constructor(
    readonly client: ElementClient,
    /** The cluster in a sentence: its address, after its name if it has one. */
    readonly label: string,
    readonly identity: Identity,
    /** The cluster's short ID, which is part of the name of Element's own admin. It needs the `reporting` access. */
    readonly uniqueId: string | undefined,
    private readonly adminList: AdminList,
    readonly eventLog: EventLog,
  ) {}

  get address(): string {
    return this.client.address;
  }

  get wording(): Wording {
    return this.client.connection.wording;
  }

  /** Lists the admins on first use, and again only when a write leaves doubt. */
  admins(): Promise<Admins> {
    return (this.loadedAdmins ??= Admins.load(this.client, this.adminList));
  }

  /** The accounts that Element has made for its own work. The log is read only if an account has such a name. */
  async elementsOwnAdmins(): Promise<Admin[]> {
    const { client, uniqueId } = this;
    const admins = (await this.admins()).list.all();
    if (!admins.some((admin) => mayBeElementsOwn(admin, uniqueId))) return [];
    const log = await this.eventLog.require().catch(ignoreDenial);
    return findElementsOwn(client, { admins, uniqueId, calls: log?.calls ?? [] });
  }
}
