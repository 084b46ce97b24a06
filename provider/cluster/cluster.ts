import { Admins } from "./admins/admins";
import type { AdminList } from "./admins/adminList";
import type { ElementClient } from "../client/client";
import type { Identity } from "./identity";

/** One run's view of a cluster, as one account sees it. */
export class Cluster {
  private loaded?: Promise<Admins>;

  constructor(
    readonly client: ElementClient,
    readonly identity: Identity,
    private readonly list: AdminList,
  ) {}

  get address(): string {
    return this.client.connection.endpoint.address;
  }

  /** Lists the admins on first use, and never again unless a write leaves doubt. */
  admins(): Promise<Admins> {
    return (this.loaded ??= Admins.load(this.client, this.list));
  }
}
