import { DiffResponse, PropertyDiff } from "@pulumi/pulumi/proto/provider_pb";
import type { DiffResult } from "../lifecycle/diff";
import type { Resource } from "../lifecycle/resource";
import { formatPath } from "../util/paths";

const { Kind } = PropertyDiff;
const KINDS = { add: Kind.ADD, update: Kind.UPDATE, delete: Kind.DELETE };
const REPLACING_KINDS = { add: Kind.ADD_REPLACE, update: Kind.UPDATE_REPLACE, delete: Kind.DELETE_REPLACE };

export function toDiffResponse(resource: Resource, result: DiffResult): DiffResponse {
  const { changes, replaces, deleteBeforeReplace, hasNewAddress } = result;
  const response = new DiffResponse()
    // With a new address the resource gets an update, so that `up` finds out whether it is still the same cluster.
    .setChanges(
      changes.length > 0 || hasNewAddress ? DiffResponse.DiffChanges.DIFF_SOME : DiffResponse.DiffChanges.DIFF_NONE,
    )
    .setReplacesList(replaces)
    .setDeletebeforereplace(deleteBeforeReplace)
    .setDiffsList([...new Set(changes.flatMap(({ path }) => path.slice(0, 1)))])
    .setHasdetaileddiff(true);
  for (const { path, kind } of changes) {
    const [property = ""] = path;
    // The keys inside a secret are secret too.
    const isHidden = path.length > 1 && resource.isMarkedSecret(property);
    const kinds = replaces.includes(property) ? REPLACING_KINDS : KINDS;
    const entry = new PropertyDiff().setKind(kinds[isHidden ? "update" : kind]);
    response.getDetaileddiffMap().set(isHidden ? property : formatPath(path), entry);
  }
  return response;
}
