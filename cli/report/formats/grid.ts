// The HTML report's grid of people by clusters.
import type { ClusterReport } from "../model";
import { type AccessLevel, accessLevel, peopleIn, type Person } from "../people";
import { describeAccess, describeAuthMethod, displayNameInHtml } from "../words";
import { type Markup, markup, nameMarkup } from "./markup";

/** A table with more columns would not fit a printed page, so a large fleet gets several tables. */
const MAX_COLUMNS = 25;

/** Up to this many clusters, a cell has room for the access in words. */
const MAX_WIDE_COLUMNS = 6;

/** The letter says all that the colour does. */
const LEVELS: Record<AccessLevel | "unread", [letter: string, meaning: string]> = {
  administrator: ["A", "administrator"],
  managesAdmins: ["M", "manages admins, and so can make an administrator"],
  changes: ["W", "other access that changes things"],
  reads: ["R", "read or reporting only"],
  none: ["0", "an account with no access"],
  unread: ["?", "the cluster was not read"],
};

function cell(person: Person, cluster: ClusterReport, isWide: boolean): Markup {
  if (!cluster.admins) return markup`<td class="unread"><b>?</b>${isWide && " not read"}</td>`;
  const access = person.accounts.get(cluster)?.flatMap((account) => account.access);
  if (!access) return markup`<td></td>`;
  const [level, description] = [accessLevel(access), describeAccess(access)];
  return markup`<td class="${level}" title="${description}"><b>${LEVELS[level][0]}</b>${isWide && ` ${description}`}</td>`;
}

function table(clusters: ClusterReport[], isWide: boolean): Markup {
  const heads = clusters.map(({ name }) => markup`<th scope="col"><span>${displayNameInHtml(name)}</span></th>`);
  const rows = peopleIn(clusters).map((person) => {
    const name = markup`<th scope="row">${nameMarkup(displayNameInHtml(person.username))} <small>${describeAuthMethod(person.authMethod)}</small></th>`;
    return markup`<tr data-filter>${name}${clusters.map((cluster) => cell(person, cluster, isWide))}</tr>`;
  });
  return markup`<div class="scroll"><table class="grid ${isWide ? "wide" : "narrow"}">
    <thead><tr><th scope="col">Account</th>${heads}</tr></thead>
    <tbody>${rows}</tbody>
  </table></div>`;
}

export function* grid(clusters: ClusterReport[]): Generator<Markup> {
  const legend = Object.entries(LEVELS).map(
    ([level, [letter, meaning]]) => markup`<li><b class="${level}">${letter}</b> ${meaning}</li>`,
  );
  yield markup`<ul class="legend">${legend}<li>An empty cell means no account.</li></ul>`;
  for (let start = 0; start < clusters.length; start += MAX_COLUMNS)
    yield table(clusters.slice(start, start + MAX_COLUMNS), clusters.length <= MAX_WIDE_COLUMNS);
}
