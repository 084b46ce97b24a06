import { sameJson } from "../../provider/util/json";
import { admin, allowlist, banner, ldapOnCluster, MARK, secret, settingsOf } from "../support/fixtures";

const TOKEN = `${MARK}-token`;

const accessSet = (access) => access.map((type) => type.replace(/Admins$/, "Admin")).sort();

/** What the program declares and who else is on the cluster, kept apart from anything that the provider records. */
export class World {
  admins = {};
  /** Accounts that the program does not declare, and that must never change. */
  strangers = [];
  /** Every name that the allowlist permits, if there is one. */
  permitted = [];
  /** By username in lower case, the properties that a plan has shown since the stack last settled. */
  shown = {};
  /** The declarations that are to adopt their account in this round. */
  moved = new Set();
  serial = 0;

  constructor(sim, quirks, hasAllowlist, engine) {
    Object.assign(this, { sim, quirks, hasAllowlist, engine });
    sim.ldap = ldapOnCluster();
    this.engine.configure(settingsOf(sim));
    this.strangers.push(structuredClone(sim.admin("admin")));
  }

  get program() {
    // The primary admin is there already, so this create always fails.
    const program = this.failsDependency ? { blocker: admin("admin") } : {};
    const dependsOn = this.failsDependency ? ["blocker"] : undefined;
    for (const { name, provider, username, hasSecret, ignoreChanges, opts, ...args } of Object.values(this.admins)) {
      const asItIs = this.adoptsAsItIs && opts?.import && { ignoreChanges: ["access", "attributes", "password"] };
      const attributes = hasSecret || asItIs ? { ...args.attributes, token: secret(TOKEN) } : args.attributes;
      const options = { deleteBeforeReplace: this.forcing, ignoreChanges, dependsOn, ...opts, ...asItIs };
      program[name] = { ...admin(username, { ...args, attributes }, options), provider };
    }
    if (this.banner) {
      const { name, provider, text, enabled } = this.banner;
      const ignoreChanges = this.adoptsAsItIs && this.banner.import ? ["banner", "enabled"] : undefined;
      program[name] = { ...banner(text, { enabled }, { import: this.banner.import, ignoreChanges }), provider };
    }
    if (this.hasAllowlist) program.only = allowlist(this.permitted, { removeUnlisted: true });
    return program;
  }

  /** No two accounts of the model differ in case alone. */
  account(username) {
    return this.sim.admins().find((each) => each.username.toLowerCase() === username.toLowerCase());
  }

  freshName(prefix) {
    const name = `${prefix}=User${this.serial++}`;
    this.permitted = [...this.permitted, name, name.toLowerCase(), name.toUpperCase()];
    return name;
  }

  edit({ type, slot, ...fields }) {
    const declared = this.admins[slot];
    if (type === "declare") {
      const fresh = this.freshName(slot);
      // An import refuses to change an account's method, and a respelt name means another account to some methods.
      const authMethod =
        declared?.opts?.import || declared?.username === declared?.username.toUpperCase()
          ? (declared?.authMethod ?? fields.authMethod)
          : fields.authMethod;
      const password = authMethod === "Cluster" ? fields.password : undefined;
      const provider = declared?.provider ?? fields.provider;
      this.admins[slot] = { name: fresh, username: fresh, ...declared, ...fields, provider, authMethod, password };
    }
    if (type === "declareBanner") this.banner = fields;
    if (type === "dropBanner") this.banner = undefined;
    if (!declared) return;
    if (type === "newUsername")
      Object.assign(declared, { username: this.freshName(slot), opts: { aliases: declared.opts?.aliases } });
    if (type === "respell" && this.ignoresCase(declared)) declared.username = declared.username.toUpperCase();
    if (type === "move") this.move(declared, fields);
    if (type === "respellImport") {
      const by = /^\d+$/.test(declared.opts?.import) ? "username" : "id";
      this.move(declared, { provider: declared.provider, by });
    }
    if (type === "drop") delete this.admins[slot];
  }

  ignoresCase({ username, authMethod }) {
    if (this.account(username)?.authMethod !== authMethod) return false;
    return authMethod === "Ldap" || (authMethod === "Cluster" && this.quirks.usernameCase !== "exact");
  }

  /** Gives an account to another resource: one of a new name, of another provider, or with another import option. */
  move(declared, { provider, renames, by }) {
    const name = renames ? `resource${this.serial++}` : declared.name;
    const live = this.account(declared.username);
    if (by === "alias") {
      const aliases = [{ name: declared.name, type: "of either host" }, ...(declared.opts?.aliases ?? [])];
      // The plugin imports again if the option is not the one in state, so it goes once it has done its work.
      const isInState = this.engine.state().some((resource) => resource.name === declared.name);
      if (isInState && !this.moved.has(declared)) Object.assign(declared, { name, provider, opts: { aliases } });
    } else if (live?.authMethod === declared.authMethod) {
      // An IdP name is adopted only as the cluster spells it.
      const username = live.authMethod === "Idp" ? live.username : declared.username;
      const id = by === "id" ? String(live.clusterAdminID) : live.username;
      Object.assign(declared, { name, provider, username, opts: { import: id } });
      this.moved.add(declared);
    }
  }

  tamper({ type, slot, text, enabled, ...fields }) {
    const { sim } = this;
    if (type === "alterBanner") sim.banner = { banner: text, enabled };
    if (type === "intrude" && this.hasAllowlist) sim.addAdmin({ username: `intruder${this.serial++}` });
    const live = this.admins[slot] && this.account(this.admins[slot].username);
    if (!live) return;
    if (type === "alter") Object.assign(live, structuredClone(fields));
    else if (type === "annotate") live.attributes = { ...live.attributes, seen: this.serial++ };
    else sim.removeAdmin(live.username);
    if (type === "remake")
      sim.addAdmin({ username: live.username, authMethod: live.authMethod, ...structuredClone(fields) });
    if (type === "supplant")
      this.strangers.push(structuredClone(sim.addAdmin({ username: this.freshName("stranger") })));
  }

  async run(operation, options) {
    const before = new Map(this.sim.admins().map((live) => [live, structuredClone(live)]));
    const hadBanner = this.sim.banner.banner !== "";
    const result = await this.engine.run(operation, this.program, options);
    this.checkNothingDeclaredWasDeleted(before, hadBanner, options.replace);
    expect(this.strangers.map(({ username }) => this.account(username))).toEqual(this.strangers);
    expect(result.output).not.toMatch(/^\s+at /m);
    expect(result.output + this.engine.stateFile()).not.toContain(MARK);
    this.checkPlanWasKept(before, result);
    return result;
  }

  checkNothingDeclaredWasDeleted(before, hadBanner, replaced = []) {
    const kept = Object.values(this.admins).filter(({ name }) => !replaced.includes(name));
    const isDeclared = (live) =>
      kept.some(
        ({ username, authMethod }) =>
          authMethod === live.authMethod && username.toLowerCase() === live.username.toLowerCase(),
      );
    const deleted = [...before.keys()].filter((live) => isDeclared(live) && !this.sim.admins().includes(live));
    const lostBanner = hadBanner && Boolean(this.banner?.text) && this.sim.banner.banner === "";
    expect({ deleted, lostBanner }).toEqual({ deleted: [], lostBanner: false });
  }

  /** An account changes only in properties that a plan showed. The retry of a failed write shows none of its own. */
  checkPlanWasKept(before, { changes, diffs }) {
    for (const { name, username, ignoreChanges } of Object.values(this.admins)) {
      const all = ["access", "attributes", "password"];
      const isAdoption = ["create", "replace", "import"].includes(changes[name]);
      const shown = (this.shown[username.toLowerCase()] ??= []);
      shown.push(...(isAdoption ? all : (diffs[name] ?? [])));
      const live = this.account(username);
      const old = before.get(live);
      if (!old) continue;
      const written = all.filter((property) => !sameJson(old[property], live[property]));
      expect(written.filter((property) => !shown.includes(property) || ignoreChanges.includes(property))).toEqual([]);
    }
  }

  /** An apply that may fail part-way. The cluster is then healed. */
  async applyDuring({ fault, skip, isLasting, failsDependency }) {
    const { sim, engine } = this;
    engine.configure({ ...settingsOf(sim), retrySeconds: 0 });
    if (fault) sim.fail({ ...fault, skip, times: isLasting ? Infinity : 1 });
    this.failsDependency = failsDependency;
    await this.run("up", { continueOnError: true });
    this.failsDependency = false;
    sim.heal();
    engine.configure(settingsOf(sim));
  }

  /** `up --refresh`, following the advice of the errors that it may give. */
  async converge() {
    const repair = () => this.run("up", { refresh: true, runProgram: true, continueOnError: true });
    let result = await repair();
    // An import's account is gone, and another may have taken its ID.
    if (/declare it without an import|Correct the import option/.test(result.output)) {
      for (const declared of Object.values(this.admins))
        if (!this.account(declared.username)) declared.opts = undefined;
      result = await repair();
    }
    if (result.output.includes("Not adopted")) {
      this.adoptsAsItIs = true;
      await repair();
      this.adoptsAsItIs = false;
      result = await repair();
    }
    if (!result.ok) {
      expect(result.output).toContain("merges attributes");
      const failed = result.failed ?? this.engine.state().flatMap((resource) => (resource.failed ? resource.name : []));
      const stuck = Object.values(this.admins).filter(({ name }) => failed.includes(name));
      for (const declared of stuck) declared.opts = undefined;
      this.forcing = true;
      result = await this.run("up", { replace: stuck.map(({ name }) => name) });
      this.forcing = undefined;
    }
    expect(result).toMatchObject({ ok: true });
  }

  async verify() {
    const { sim } = this;
    for (const { username, access, attributes, password, authMethod, hasSecret, ignoreChanges } of Object.values(
      this.admins,
    )) {
      const live = this.account(username);
      const seen = ignoreChanges.includes("attributes.seen") ? live.attributes.seen : undefined;
      expect([live.attributes, live.authMethod]).toEqual([
        { ...attributes, seen, token: hasSecret ? TOKEN : undefined },
        authMethod,
      ]);
      if (!ignoreChanges.includes("access")) expect(accessSet(live.access)).toEqual(accessSet(access));
      if (password) expect(live.password).toBe(password);
    }
    expect(sim.admins()).toHaveLength(Object.keys(this.admins).length + this.strangers.length);
    const lines = (text) => text.trim().split(/\r?\n/);
    if (this.banner)
      expect([lines(sim.banner.banner), sim.banner.enabled]).toEqual([lines(this.banner.text), this.banner.enabled]);
    for (const refresh of [false, true]) {
      expect(await this.run("preview", { refresh, expectNoChanges: true })).toMatchObject({ ok: true });
    }
    this.shown = {};
    this.moved.clear();
  }
}
