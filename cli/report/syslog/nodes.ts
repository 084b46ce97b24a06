// Which cluster a node belongs to. One receiver often has the lines of many clusters, also where the report is on one.
import { cached } from "../../../provider/util/cached";
import type { Reading } from "../read";
import { copyOf } from "./activity";
import type { Destination } from "./file";

const MOST_REMEMBERED_NODES = 1000;

type Logs = NonNullable<Reading["logs"]>;

export class NodeOwners {
  private readonly byNode = new Map<string, Logs[]>();
  /** The answer for each name as the receiver spells it. */
  private readonly found = new Map<string, Destination>();
  private readonly strangers = new Set<string>();

  constructor(readings: Reading[]) {
    for (const logs of readings.flatMap((reading) => reading.logs ?? [])) {
      for (const node of new Set(logs.nodes.map((name) => name.toLowerCase())))
        cached(this.byNode, node, (): Logs[] => []).push(logs);
    }
  }

  /** The nodes that were asked for, and that no cluster or more than one has. */
  get unknown(): string[] {
    return [...this.strangers];
  }

  /** The one cluster that has a node of this name or address. */
  find(name: string): Destination {
    if (this.found.has(name)) return this.found.get(name);
    const destination = this.search(name);
    if (this.found.size < MOST_REMEMBERED_NODES) this.found.set(copyOf(name), destination);
    if (!destination && this.strangers.size < MOST_REMEMBERED_NODES) this.strangers.add(copyOf(name));
    return destination;
  }

  /** A receiver may add a domain to the name. */
  private search(name: string): Destination {
    const node = name.toLowerCase();
    const owners = this.byNode.get(node) ?? this.byNode.get(node.replace(/\..*[a-z].*/, "")) ?? [];
    if (owners.length === 1) return owners[0];
    // The lines are left out, although they belong to one of these clusters.
    for (const { syslog } of owners) syslog?.noteUnread(Date.now());
    return undefined;
  }
}
