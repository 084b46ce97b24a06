// The one place that knows what earlier releases have stored. Each host's codec passes what it reads through `upgrade`.
import { ElementError } from "../client/errors";
import type { Author } from "../cluster/change";
import { nameIn, type Word } from "../cluster/words";
import type { DriftRecord, Stored } from "../lifecycle/stored";
import { changesIn, driftKey } from "../resources/accessMonitor/changes";
import type { State as MonitorState } from "../resources/accessMonitor/fields";
import { digest } from "../util/digest";
import { omit, type Props, stringsIn, tryParseJson, withoutUndefined } from "../util/json";
import { differingPaths } from "../util/paths";
import { quoteControls, QUOTED } from "../util/quote";

/** The version of the stored form. Releases 0.1.0 to 0.4.0 stored none. */
export const STATE_VERSION = 1;

/** The parts of a stored resource that have changed between versions. `state` has its inputs, outputs and private data. */
export interface Saved extends Pick<Stored, "instance" | "wasImported" | "drift"> {
  state: Props;
}

/** Pulumi's plugin gave an imported resource an instance of this length. Other instances had 12 or 36 characters. */
const IMPORTED_INSTANCE_LENGTH = 16;

const unquoted = (text?: string): string | undefined => text && (stringsIn(tryParseJson(text))[0] ?? text);

/** Brings what a host has stored for a resource of this kind up to date. Any part may be missing, because it is secret. */
export function upgrade(kind: string, version: unknown, saved: Saved): Saved {
  if (version === STATE_VERSION) return saved;
  if (version !== undefined) {
    throw new ElementError(
      `The state of this ${kind} has the version ${JSON.stringify(version)}, and this release knows only version ${STATE_VERSION}. Upgrade pulumi-netapp-element to the release that has written the state, or to a later one.`,
    );
  }
  const { instance, wasImported, drift } = saved;
  const state = upgradeValues(kind, saved.state);
  return {
    instance,
    wasImported: instance?.length === IMPORTED_INSTANCE_LENGTH ? true : wasImported,
    state,
    drift: drift && { before: upgradeValues(kind, drift.before), authors: upgradeAuthors(kind, drift, state) },
  };
}

function upgradeValues(kind: string, state: Props): Props {
  if (kind === "AccessMonitor") return upgradeMonitor(state);
  if (kind === "ClusterAdminAllowlist") return upgradeAllowlist(state);
  // An import used to leave this mark, which nothing reads now.
  return omit(state, ["imported"]);
}

/** Up to 0.4.0, a monitor stored a finished sentence for each effect. Each name in that stands in quotes. */
const wordsIn = (sentence: string): Word[] =>
  sentence
    .split(new RegExp(`(${QUOTED.source})`))
    .map((part, index) => (index % 2 === 0 ? part : nameIn(unquoted(part) ?? "")));

/** Up to 0.3.0, a monitor had no bookmark. Only the log can give one, so the next read finds it by the time of the last. */
function upgradeMonitor(state: Props): Props {
  const lines = stringsIn(state.changes);
  const events = (state.events as Props[] | undefined)?.map((event, index) => {
    // Up to 0.3.0, a change had only its line, and nothing rules out that it is severe. Its names may be secret by now.
    const text = lines[index] ?? "";
    const account = unquoted(/admin ("(?:[^"\\]|\\.)*")/.exec(text)?.[1]);
    const described = (event.described as Props[] | undefined) ?? [
      { severity: "high", text, account, actor: event.user },
    ];
    const effects = described.map((each) =>
      withoutUndefined({ ...omit(each, ["text"]), subject: wordsIn(String(each.text)) }),
    );
    return { position: 0, effects, ...omit(event, ["described"]) };
  });
  // Up to 0.4.0, a monitor trusted a provider that logged in as the primary admin. What it has passed stays passed.
  return withoutUndefined({ primaryTrustedUntil: state.bookmark, ...state, events });
}

/** The allowlist had a list for each fact about its accounts. 0.1.0 stored only the IDs, and 0.2.0 stored no access. */
function upgradeAllowlist(state: Props): Props {
  const { unlistedIds = [], unlistedMethods, unlistedAccess, ...rest } = state as Partial<Record<string, unknown[]>>;
  const unlistedAccounts = unlistedIds.map((clusterAdminID, index) =>
    withoutUndefined({ clusterAdminID, authMethod: unlistedMethods?.[index] ?? "", access: unlistedAccess?.[index] }),
  );
  return { unlistedAccounts, ...rest };
}

/** The key of a difference was a digest of its words. Its author was a sentence, and from 0.4.0 also an object. */
type OldAuthor = [digest: string, sentence: string, author?: Author];

type OldWords = [key: string, text: string, item?: string, part?: string];

/** A digest cannot be read back. So this lists each difference that these values can have, with its key and its old words. */
function possibleDifferences(before: Props, after: Props): OldWords[] {
  const remade = `was made again as ID ${String(after.clusterAdminId)}`;
  const ofAccess = (verb: string): OldWords[] =>
    stringsIn([before.access, after.access]).flatMap((type): OldWords[] => [
      [`${verb} ${type}`, `${verb} the access`, quoteControls(type)],
      [`${verb} ${type}`, "its access was changed", undefined, digest(`${verb} ${type}`)],
    ]);
  const paths = differingPaths(before.attributes, after.attributes).map((path) => JSON.stringify(path));
  return [
    ["deleted", "was deleted"],
    ["deleted", "LDAP was turned off"],
    ["remade", "was made again"],
    [`remade ${String(after.clusterAdminId)}`, remade],
    [
      `remade ${String(after.clusterAdminId)}`,
      `${remade} with the authMethod ${quoteControls(String(after.authMethod))}`,
    ],
    ["password", "its password was changed"],
    ["banner", "its text was changed"],
    ["banner", "its text was erased"],
    ["enabled", "it was turned on"],
    ["disabled", "it was turned off"],
    ["idpName", "its name was changed"],
    ["idpMetadata", "its metadata was changed"],
    ["serviceProviderCertificate", "the cluster's SAML certificate was replaced"],
    ...ofAccess("gained"),
    ...ofAccess("lost"),
    ...paths.map((path): OldWords => [`attributes ${path}`, "its attributes were changed", undefined, digest(path)]),
    ...Object.keys({ ...before, ...after }).map((field): OldWords => [field, `its setting ${field} was changed`]),
    ...stringsIn(after.unlisted).map((name): OldWords => [
      `unlisted ${name}`,
      `the account ${quoteControls(name)} was added and is not listed`,
    ]),
    ...stringsIn(after.otherEnabled).map((name): OldWords => [
      `otherEnabled ${name}`,
      `another configuration, ${quoteControls(name)}, is enabled`,
    ]),
  ];
}

/** Reads a sentence such as `By "ann" from 192.0.2.7 at 2026-03-01 10:00 UTC.` An empty one names nobody. */
function authorIn(sentence: string): Author {
  const [, actor, ip, day, minute] =
    /^By ("(?:[^"\\]|\\.)*")(?: from (.+?))?(?: at (\S+) (\S+) UTC)?\.$/.exec(sentence) ?? [];
  return withoutUndefined({ actor: unquoted(actor), ip: unquoted(ip), time: day && `${day}T${minute ?? ""}:00.000Z` });
}

/** It drops the authors of differences that the values no longer have. */
function upgradeAuthors(kind: string, { before, authors }: DriftRecord, after: Props): DriftRecord["authors"] {
  // The monitor's one difference has no author, but a plan warns only of the differences that have an entry.
  if (kind === "AccessMonitor") return [[driftKey(changesIn(after as MonitorState)), {}]];
  const keys = new Map(
    possibleDifferences(before, after).map(([key, text, item, part]) => [
      digest(JSON.stringify([text, item, part])),
      key,
    ]),
  );
  return (authors as unknown as OldAuthor[]).flatMap(([old, sentence, author]): DriftRecord["authors"] => {
    const key = keys.get(old);
    return key === undefined ? [] : [[key, author ?? authorIn(sentence)]];
  });
}

/**
 * The stub that 0.1.0 stored for a dynamic resource reports a delete as done if the package does not load. The engine keeps
 * the stub, so `upgrade` cannot replace it, and the resource needs an update.
 */
export const isUnsafeStub = (source: string | undefined): boolean => source?.includes("Cannot load") === false;
