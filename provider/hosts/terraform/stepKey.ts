// A provider is told no address. So a review matches the CLI's steps with what a provider has said by the values of their rows.
import type { Props } from "../../util/json";

const known = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

/** The digest of the address of a row's cluster. A new resource has only the one that its create was planned for. */
export function addressIn({ cluster_identity: record, planned_for: plannedFor }: Props): string | undefined {
  if (typeof record !== "string") return known(plannedFor);
  return (JSON.parse(record) as { cluster: { address: string } }).cluster.address;
}

/** `row` is the one in state or, for a create, the planned one. */
export const stepKeyOf = (type: string, row: Props): string =>
  `${type} ${JSON.stringify([addressIn(row), known(row.username)])}`;
