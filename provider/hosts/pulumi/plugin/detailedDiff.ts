import { DiffResponse, PropertyDiff } from "@pulumi/pulumi/proto/provider_pb";
import { formatPath, type Path } from "../../../util/paths";
import type { PulumiCall } from "../call";
import type { DiffResult } from "../diff";

const { Kind } = PropertyDiff;
const KINDS = { add: Kind.ADD, update: Kind.UPDATE, delete: Kind.DELETE };
const REPLACING_KINDS = { add: Kind.ADD_REPLACE, update: Kind.UPDATE_REPLACE, delete: Kind.DELETE_REPLACE };

/** The engine fails a run on a path that it cannot parse. Its paths have no escape for a backslash or for `*`. */
function writablePart(path: Path): Path {
  const end = path.findIndex((key) => /^\*?$|[\\\p{Cc}]/u.test(key));
  return end < 0 ? path : path.slice(0, end);
}

/** With `savesInputs`, the resource gets an update even if nothing differs. */
export function toDiffResponse(
  call: PulumiCall,
  { plan, changes, hasNewAddress }: DiffResult,
  savesInputs: boolean,
): DiffResponse {
  const { replaces, deletesFirst } = plan;
  const response = new DiffResponse()
    // With a new address the resource gets an update, so that `up` finds out whether it is still the same cluster.
    .setChanges(
      changes.length > 0 || hasNewAddress || plan.savesState || savesInputs
        ? DiffResponse.DiffChanges.DIFF_SOME
        : DiffResponse.DiffChanges.DIFF_NONE,
    )
    .setReplacesList(replaces)
    .setDeletebeforereplace(deletesFirst)
    .setDiffsList([...new Set(changes.flatMap(({ path }) => path.slice(0, 1)))])
    .setHasdetaileddiff(true);
  for (const { path, kind } of changes) {
    const [property = ""] = path;
    // The keys inside a secret are secret too.
    const shown = call.isSecret(property) ? [property] : writablePart(path);
    const kinds = replaces.includes(property) ? REPLACING_KINDS : KINDS;
    const entry = new PropertyDiff().setKind(kinds[shown.length < path.length ? "update" : kind]);
    response.getDetaileddiffMap().set(formatPath(shown), entry);
  }
  return response;
}
