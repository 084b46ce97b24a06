// Who has called a cluster, and who has failed to log in.
import { authMethod as authMethodRule } from "../../../provider/client/objects";
import type { AdminList } from "../../../provider/cluster/admins/adminList";
import { similarityKey } from "../../../provider/cluster/admins/usernames";
import type { FailedLogin } from "../../../provider/cluster/eventLog";
import { cached } from "../../../provider/util/cached";
import { digest } from "../../../provider/util/digest";
import { storableText } from "../../../provider/util/storableText";
import type { ClusterReport, Usage } from "../model";
import { Activity, copyOf } from "./activity";
import type { CallLine } from "./lines";
import { PendingCalls } from "./pending";

/** The report keeps this many callers who have no account, and as many again if they have surely logged in. */
const MOST_OTHER_USERS = 1000;

const MOST_REMEMBERED_NAMES = 20_000;
const MOST_AUTH_METHODS = 4;

/** The provider checks a password with this method. Any other use of an account calls more. */
const PASSWORD_CHECK = "GetAPI";

/** A call that a line or an event has shown. */
type Sighting = Omit<CallLine, "kind"> & { kind: CallLine["kind"] | "event" };

class User {
  readonly use = new Activity();
  readonly passwordChecks = new Activity();
  readonly failures = new Activity();
  changesThings = false;
  /** Whether a line has shown that this name got in. */
  hasLoggedIn = false;
  hasEndedCall = false;

  constructor(readonly username: string) {}

  get usage(): Usage | undefined {
    const { summary } = this.use;
    return summary && { ...summary, changesThings: this.changesThings };
  }
}

function effectOf(method: string): "passwordCheck" | "read" | "change" {
  if (method === PASSWORD_CHECK) return "passwordCheck";
  return /^(?:Get|List|Test)/.test(method) ? "read" : "change";
}

/** Only a directory or an identity provider gives such a name, and only a call that is carried out is dispatched or has an event. */
function provesLogin({ kind, user, authMethod = "Cluster" }: Sighting): boolean {
  if (kind === "dispatch" || kind === "event") return true;
  if (authMethod === "Cluster") return false;
  return /^idp$/i.test(authMethod) || (/^ldap$/i.test(authMethod) && /^\w+=.+,\s*\w+=/.test(user));
}

/** A receiver writes a control character as `#` and its octal code. */
function unescaped(name: string): string {
  if (!name.includes("#")) return name;
  return name.replace(/#([01][0-7]{2})/g, (_, code: string) => String.fromCharCode(parseInt(code, 8)));
}

/** `isRepeat` is set if another file has probably had the call's line too. */
interface Arrival {
  call: Sighting;
  isRepeat: boolean;
}

/** Whether two arrivals of one name and address count in the same way. */
const countAlike = (a: Arrival, b: Arrival): boolean =>
  a.isRepeat === b.isRepeat &&
  a.call.authMethod === b.call.authMethod &&
  (a.call.method === b.call.method || effectOf(a.call.method) === effectOf(b.call.method));

export class Users {
  private readonly accounts = new Map<number, User>();
  private readonly others = new Map<string, User>();
  private hasMoreOthers = false;
  /** The user behind each spelling seen so far, so that a name is matched with the accounts only once. */
  private readonly bySpelling = new Map<string, { authMethod?: string; user: User }[]>();
  private readonly pending: PendingCalls<Arrival>;
  /** The failed logins under names that are no account's. Such a name is often a password, so only its digest is kept. */
  private readonly strangers = new Activity();
  private readonly failedNames = new Set<string>();

  constructor(
    private readonly list: AdminList,
    mostPending: number,
  ) {
    this.pending = new PendingCalls(mostPending, countAlike, ({ call, isRepeat }, time) => {
      this.record(call, time, isRepeat);
    });
  }

  take(call: Sighting, time: number, isRepeat: boolean): void {
    // Element's own scheduled work comes from this address, and a request without credentials has no name.
    if (call.ip === "0.0.0.0" || call.user === "") return;
    if (call.kind !== "arrival") this.record(call, time, isRepeat);
    else this.pending.addArrival({ name: unescaped(call.user), ip: call.ip ?? "", time }, { call, isRepeat });
  }

  /** Undoes the arrival of a failed login. Where files overlap, both lines are read twice, and each failure undoes one arrival. */
  undoArrival({ username = "", ip = "" }: FailedLogin, time: number): void {
    this.pending.addFailure({ name: unescaped(username), ip, time });
  }

  /** `isNew` is false for an event whose ID has been read before. */
  takeFailure({ username = "", ip }: FailedLogin, time: number, isNew: boolean): void {
    const account = this.accountNamed(username);
    if (!account && this.failedNames.size < MOST_REMEMBERED_NAMES) this.failedNames.add(digest(unescaped(username)));
    if (!isNew) return;
    const failures = account?.failures ?? this.strangers;
    failures.see(time, ip);
    failures.count("event");
  }

  /** Adds what was seen to a cluster's part of the report. `hasEventsAt` says whether a failure at that time would be on record. */
  addTo(cluster: ClusterReport, hasEventsAt: (time: number) => boolean): void {
    this.pending.finish();
    for (const account of cluster.admins ?? []) {
      const user = this.accounts.get(account.clusterAdminId);
      account.usage = user?.usage ?? null;
      account.passwordChecks = user?.passwordChecks.summary;
    }
    const seen = [...this.others.values()].filter(({ use }) => use.summary);
    const shown = seen.filter((user) => user.hasLoggedIn || this.isNoFailedLogin(user, hasEventsAt));
    cluster.otherUsers = shown
      .flatMap(({ username, usage }) => (usage ? { username, ...usage } : []))
      .sort((a, b) => a.username.localeCompare(b.username, "en"));
    cluster.hasMoreUsers = this.hasMoreOthers || shown.length < seen.length || undefined;
    const ofAccounts = [...this.accounts.values()].map(({ username, failures }) => ({ username, failures }));
    cluster.failedLogins = [...ofAccounts, { username: undefined, failures: this.strangers }].flatMap(
      ({ username, failures }) => {
        if (!failures.summary) return [];
        const { calls: count, ...rest } = failures.summary;
        return { username, count, ...rest };
      },
    );
  }

  private isNoFailedLogin({ username, use, hasEndedCall }: User, hasEventsAt: (time: number) => boolean): boolean {
    if (this.failedNames.size >= MOST_REMEMBERED_NAMES || this.failedNames.has(digest(unescaped(username))))
      return false;
    return hasEndedCall || hasEventsAt(use.lastSeen);
  }

  private record(call: Sighting, time: number, isRepeat: boolean): void {
    const { kind, method, ip } = call;
    const user = this.userOf(call);
    if (!user) return;
    const effect = effectOf(method);
    const activity = effect === "passwordCheck" ? user.passwordChecks : user.use;
    activity.see(time, ip);
    if (!isRepeat) activity.count(kind);
    user.changesThings ||= effect === "change";
    user.hasLoggedIn ||= provesLogin(call);
    user.hasEndedCall ||= kind === "summary";
  }

  private userOf(call: Sighting): User | undefined {
    const { authMethod } = call;
    const known = this.bySpelling.get(call.user) ?? [];
    for (const each of known) if (each.authMethod === authMethod) return each.user;
    const user = this.accountNamed(call.user, authMethod) ?? this.otherUser(call);
    if (user && this.bySpelling.size < MOST_REMEMBERED_NAMES && known.length < MOST_AUTH_METHODS)
      this.bySpelling.set(copyOf(call.user), [...known, { authMethod: authMethod && copyOf(authMethod), user }]);
    return user;
  }

  /** A user of a directory may have the name of a local account, and is not that account. */
  private accountNamed(name: string, loggedMethod = ""): User | undefined {
    const method = authMethodRule.parse(loggedMethod);
    const only = method === "Ldap" || method === "Idp" ? method : undefined;
    const admin =
      this.list.findByName(name, only) ??
      (name.includes("#") ? this.list.findByName(unescaped(name), only) : undefined);
    return admin && cached(this.accounts, admin.clusterAdminID, () => new User(admin.username));
  }

  private otherUser(call: Sighting): User | undefined {
    const key = similarityKey(unescaped(call.user));
    if (this.others.has(key) || this.others.size < MOST_OTHER_USERS * (provesLogin(call) ? 2 : 1))
      return cached(this.others, key, () => new User(storableText(copyOf(call.user))));
    this.hasMoreOthers = true;
    return undefined;
  }
}
