import { AdminList } from "../cluster/admins/adminList";
import { Claims } from "./claims";
import { ElementClient } from "../client/client";
import { EndpointState } from "../client/endpointState";
import { skipsVerification } from "../client/tls";
import { Cluster } from "../cluster/cluster";
import { digest, identify } from "../cluster/identity";
import { addressOf, resolveConnection, type Sources, type Target } from "../cluster/settings";

function cached<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as V;
}

const keyOf = ({ cluster, connection }: Target): string => JSON.stringify([cluster, connection]);

/** What the resources of one Pulumi operation share. The engine starts a provider process for each operation. */
export class Run {
  readonly claims = new Claims();
  /** `import` options that did their work in an earlier run, and so no longer demand that the object exists. */
  readonly spentImports = new Set<string>();
  /** Whether this is a real `up`, as `check` learns from the program. A preview must stay offline. */
  applying = false;
  private readonly said = new Set<string>();
  private readonly failures = new Map<string, string>();
  private readonly places = new Map<string, string | undefined>();
  private readonly hosts = new Map<string, EndpointState>();
  private readonly clients = new Map<string, ElementClient>();
  private readonly clusters = new Map<ElementClient, Promise<Cluster>>();
  private readonly rosters = new Map<string, AdminList>();

  constructor(
    private readonly sources: Sources,
    private readonly print: (line: string) => void,
  ) {}

  /** Prints a line, once. */
  say(line: string): void {
    if (!this.said.has(line)) this.print(line);
    this.said.add(line);
  }

  /** Who failed first with this message. One cause, such as a wrong password, fails every resource of a cluster. */
  firstToFail(message: string, label: string): string {
    return cached(this.failures, message, () => label);
  }

  /** The target's address as `Identity` has it, if the settings give one. Checks them, and makes no request. */
  place(target: Target): string | undefined {
    return cached(this.places, keyOf(target), () => {
      const address = addressOf(target, this.sources);
      return address && digest(address);
    });
  }

  client(target: Target): ElementClient {
    return cached(this.clients, keyOf(target), () => {
      const connection = resolveConnection(target, this.sources);
      const { address } = connection.endpoint;
      if (skipsVerification(connection)) {
        this.say(
          `warning: insecure is on for ${address}, so whoever answers there gets the password. Run \`npx pulumi-netapp-element fingerprint\` and pin the certificate.`,
        );
      } else if (connection.insecure) {
        this.say(`warning: insecure is ignored for ${address}, because a fingerprint or a CA is set.`);
      }
      const host = cached(this.hosts, address, () => new EndpointState());
      return new ElementClient(connection, host);
    });
  }

  async cluster(target: Target): Promise<Cluster> {
    const client = this.client(target);
    return cached(this.clusters, client, async () => {
      const identity = await identify(client);
      const list = cached(this.rosters, identity.uuid ?? identity.address, () => new AdminList());
      return new Cluster(client, identity, list);
    });
  }
}
