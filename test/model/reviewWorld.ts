// Two clusters, a program, and the oracle: a review names exactly the writes that the clusters then log.
import { DAY_MS } from "../../provider/util/time";
import { admin, allowlist, banner, MARK } from "../support/fixtures";

/** The words of a change that stand for a write, as a plan has them. */
const PLANNED = [
  [/^"(\w+)" is added/, "add"],
  [/^"(\w+)" is removed/, "remove"],
  [/^"(\w+)" (gains|loses) /, "access"],
  [/^"(\w+)" gets a new password/, "password"],
  [/^"(\w+)" (gets other attributes|keeps )/, "attributes"],
  [/^The login (banner) is (changed|enabled|disabled|removed)/, "set"],
];

/** The same for drift, which stands for the write that repairs it. */
const REPAIRED = [
  [/^"(\w+)" was added/, "remove"],
  [/^"(\w+)" was removed/, "add"],
  [/^"(\w+)" (gained|lost) /, "access"],
  [/^"(\w+)" got a new password/, "password"],
  [/^"(\w+)" got (other attributes|another end date)/, "attributes"],
  [/^The login (banner) was /, "set"],
];

function writeOf({ origin, undoneBy, cluster, text }) {
  if (origin !== "plan" && undoneBy !== "repair") return [];
  const [pattern, kind] = (origin === "plan" ? PLANNED : REPAIRED).find(([each]) => each.test(text)) ?? [];
  if (pattern) return [`${cluster} ${pattern.exec(text)[1]} ${kind}`];
  // Any other change must be one that needs no write.
  expect(text).toMatch(/^"\w+" is (no longer|left as it is|put on|taken off)/);
  return [];
}

/** An account that is added or removed needs no change besides. */
function writesOf(changes) {
  const all = new Set(changes.flatMap(writeOf));
  const isImplied = (write) =>
    / (access|password|attributes)$/.test(write) &&
    ["add", "remove"].some((kind) => all.has(write.replace(/\w+$/, kind)));
  return [...all].filter((write) => !isImplied(write)).sort();
}

const beyond = (writes, ...others) => writes.filter((write) => !others.flat().includes(write));

export class ReviewWorld {
  admins = {};
  /** Every username that the program may ever have. */
  names = Array.from({ length: 24 }, (_, index) => `user${index}`);
  serial = 0;

  /** `counts` gets the numbers of previews, of those that have failed and of the incomplete ones among the others. */
  constructor(sims, reviewer, hasAllowlist, counts) {
    Object.assign(this, { sims, reviewer, hasAllowlist, counts });
    const clusters = Object.entries(sims).map(([name, { endpoint, fingerprint }]) => [
      name,
      { endpoint, fingerprint, retrySeconds: 0 },
    ]);
    reviewer.engine.configure({ username: "admin", password: `${MARK}-admin`, clusters: Object.fromEntries(clusters) });
  }

  get program() {
    const program = {};
    for (const { name, username, opts, isTainted, ...args } of Object.values(this.admins)) {
      const [first] = Object.keys(program);
      const deletedWith = opts.deletedWith ? first : undefined;
      program[name] = admin(username, args, { ...opts, deletedWith, deleteBeforeReplace: isTainted });
    }
    if (this.banner) program.notice = banner(this.banner, { cluster: "west" });
    if (this.hasAllowlist) program.only = allowlist(this.names, { cluster: "east", removeUnlisted: true });
    return program;
  }

  edit({ type, slot, slots, option, text, days, ...fields }) {
    const declared = this.admins[slot];
    const fresh = () => this.names[this.serial++];
    if (type === "banner") this.banner = text;
    if (type === "wait") this.clock?.advance(2 * DAY_MS);
    if (type === "drop") for (const each of slots) delete this.admins[each];
    if (type === "declare") {
      const name = declared?.name ?? fresh();
      this.admins[slot] = {
        name,
        username: name,
        opts: {},
        ...declared,
        ...fields,
        cluster: declared?.cluster ?? fields.cluster,
      };
    }
    if (!declared) return;
    if (type === "newUsername") declared.username = fresh();
    if (type === "option") declared.opts[option] = option === "ignoreChanges" ? ["access"] : true;
    if (type === "endDate") declared.expiresAt = days && new Date(Date.now() + days * DAY_MS).toISOString();
    if (type === "taint") declared.isTainted = true;
    if (type === "rename" && this.isInState(declared.name)) {
      declared.opts.aliases = [{ name: declared.name }];
      declared.name = fresh();
    }
    if (type === "move" && this.isInState(declared.name)) {
      declared.cluster = declared.cluster === "east" ? "west" : "east";
      // Terraform keeps a resource on the cluster that it was made on. Its guard takes the providers of one process for those of
      // one cluster, so here the account needs a new name too.
      const [name, opts] = [fresh(), { ...declared.opts, aliases: undefined }];
      if (this.reviewer.isTerraform) Object.assign(declared, { name, username: name, opts });
    }
  }

  hasExpired({ name, username }) {
    const { outputs } = this.reviewer.engine.state().find((resource) => resource.name === name) ?? {};
    return outputs?.expired === true && outputs.username === username;
  }

  /** The declared accounts that exist after their end date, or that are missing before it. */
  get outOfTime() {
    const isThere = ({ cluster, username }) => this.sims[cluster].admin(username) !== undefined;
    const isDue = ({ expiresAt }) => !(Date.parse(expiresAt) <= Date.now());
    return Object.values(this.admins).filter((declared) => isThere(declared) !== isDue(declared));
  }

  isInState(name) {
    return this.reviewer.engine.state().some((resource) => resource.name === name);
  }

  changeByHand({ type, slot, property, ...values }) {
    const { east, west } = this.sims;
    const declared = this.admins[slot];
    const live = declared && this.sims[declared.cluster].admin(declared.username);
    this.needsRefresh = true;
    if (type === "intrude") east.addAdmin({ username: `intruder${east.requests.length}x${east.admins().length}` });
    if (type === "alterBanner" && this.banner) west.banner = { banner: "By hand", enabled: true };
    if (type === "alter" && live) live[property] = structuredClone(values[property]);
    if (type === "comeBack" && declared && !live && this.hasExpired(declared))
      this.sims[declared.cluster].addAdmin({ username: declared.username });
    if (type === "remove" && live) this.sims[declared.cluster].removeAdmin(live.username);
  }

  /** Whether the cluster needs no such write, although a plan lists it. */
  isHiddenFromPlan(write) {
    const [cluster, username, kind] = write.split(" ");
    const sim = this.sims[cluster];
    // The plan of a create does not read the banner, which may be that of an earlier create whose reply was lost.
    if (kind === "set") return sim.banner.banner === (this.banner ?? "");
    // An end date takes effect once state has it, even if a write whose reply was lost has put it on the cluster.
    const { expiresAt, password } = Object.values(this.admins).find((declared) => declared.username === username) ?? {};
    if (kind === "attributes")
      return expiresAt !== undefined && sim.admin(username)?.attributes.expiresAt === expiresAt;
    // The apply tries a password before it sends the first one, and someone may have set that very one by hand.
    if (kind === "password") return sim.admin(username)?.password === password;
    // With --run-program, Pulumi does not refresh a resource that it is to delete.
    return !this.reviewer.isTerraform && kind === "remove" && !sim.admin(username);
  }

  arm({ cluster, applied, skip, ...fault }) {
    const isRefusal = fault.kind === "error" && fault.name === "xRefused";
    this.sims[cluster].fail({ ...fault, applied: applied && !isRefusal, skip: fault.method ? 0 : skip });
  }

  /** Resolves to the result of `work`, and to the writes that the clusters have logged meanwhile. */
  async logging(work) {
    const namesIn = (sim) => sim.admins().map(({ clusterAdminID, username }) => [clusterAdminID, username]);
    const before = Object.values(this.sims).map((sim) => [sim.events.length, namesIn(sim)]);
    const result = await work();
    const writes = Object.entries(this.sims).flatMap(([cluster, sim], index) => {
      const names = new Map([...before[index][1], ...namesIn(sim)]);
      const calls = sim.events.slice(before[index][0]).map(({ details }) => details);
      return calls
        .filter(({ success }) => success)
        .flatMap(({ method, params }) => {
          const account = `${cluster} ${params.username ?? names.get(params.clusterAdminID)}`;
          const parts = ["access", "password", "attributes"].filter((part) => part in params);
          const byMethod = {
            AddClusterAdmin: `${account} add`,
            RemoveClusterAdmin: `${account} remove`,
            ModifyClusterAdmin: parts.map((part) => `${account} ${part}`),
            SetLoginBanner: `${cluster} banner set`,
            DeleteAuthSessionsByClusterAdmin: [],
          };
          return byMethod[method] ?? `${cluster} ${method}`;
        });
    });
    return [result, [...new Set(writes)].sort()];
  }

  /** Reviews a preview, and then the apply, which meets the fault if there is one. */
  async step(fault) {
    const { program, reviewer, counts } = this;
    const tainted = Object.values(this.admins).filter(({ isTainted }) => isTainted);
    const options = {
      refresh: this.needsRefresh ?? false,
      replace: tainted.map(({ name }) => name).filter((name) => this.isInState(name)),
    };
    const [preview, ofPreview] = await this.logging(() => reviewer.review(program, { ...options, isApply: false }));
    const hasFailed = preview.problems.some((problem) => problem.startsWith("The command failed"));
    counts.previews++;
    counts.failed += Number(hasFailed);
    counts.incomplete += Number(!hasFailed && !preview.complete);

    const planned = writesOf(preview.changes);
    const needless = planned.filter((write) => this.isHiddenFromPlan(write));
    const beforeApply = () => fault && this.arm(fault);
    const [apply, written] = await this.logging(() =>
      reviewer.review(program, { ...options, isApply: true, beforeApply }),
    );
    for (const sim of Object.values(this.sims)) sim.heal();
    for (const declared of tainted) declared.isTainted = undefined;
    this.needsRefresh = !apply.complete;

    const having = (outcome) => writesOf(apply.changes.filter((change) => change.outcome === outcome));
    // JSON gives drift no outcome unless it is repaired.
    const inDoubt = fault ? [...having("unknown"), ...having(undefined)] : [];
    const faults = {
      outOfTime: apply.complete ? this.outOfTime : [],
      writtenInPreview: ofPreview,
      notPlanned: preview.complete ? beyond(written, planned) : [],
      notWritten: apply.complete ? beyond(planned, written, needless) : [],
      doneButNotWritten: beyond(having("done"), written),
      writtenButNotDone: beyond(written, having("done"), inDoubt),
      withoutOutcome: apply.changes.filter(({ origin, outcome }) => origin === "plan" && !outcome),
      undoneInWholeApply: apply.complete ? apply.changes.filter(({ outcome = "done" }) => outcome !== "done") : [],
    };
    const found = Object.entries(faults).filter(([, list]) => list.length > 0);
    if (found.length === 0) return;
    const evidence = { faults: Object.fromEntries(found), written, preview, apply };
    throw new Error(`The reviews and the writes differ: ${JSON.stringify(evidence)}`);
  }
}
