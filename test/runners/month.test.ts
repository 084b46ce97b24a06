import { rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { BACKUP } from "../support/drift";
import { LEAK, MARK, simulator } from "../support/fixtures";
import { clustersFileOf } from "../support/fleet";
import { fleetProject } from "../support/fleetProjects";
import { folderWith } from "../support/folder";
import { git } from "../support/pipeline";
import { exec } from "../support/processes";
import { services } from "../support/services";
import { addPipelines, underAct, underGitLab } from "./runners";

test.each([
  ["act", "Pulumi", underAct, "plugin"],
  ["gitlab-ci-local", "Terraform", underGitLab, "terraform"],
])(
  "under %s and %s, a joiner comes and goes, a cluster catches up, and a back door is told of",
  async (_, __, runner, host) => {
    const sims = { east: await simulator(), north: await simulator(), west: await simulator() };
    const all = Object.values(sims);
    const password = `${MARK}-svc`;
    for (const sim of all) sim.addAdmin({ username: "svc", password, access: ["administrator"] });
    const [project, service] = [await fleetProject(host), await services()];
    const cwd = dirname(project.file);
    const noRetries = Object.fromEntries(Object.keys(sims).map((name) => [name, { retrySeconds: 0 }]));
    writeFileSync(join(cwd, "clusters.json"), clustersFileOf(sims, noRetries));
    // A runner works on a copy of the repository, so the state must be elsewhere.
    const state = JSON.stringify(join(folderWith(), "state"));
    if (host === "terraform")
      writeFileSync(join(cwd, "backend.tf"), `terraform {\n backend "local" {\n path = ${state}\n }\n}\n`);
    const login = { ELEMENTSW_USERNAME: "svc", ELEMENTSW_PASSWORD: password };
    await project.type(
      `npx pulumi-netapp-element import --clusters clusters.json --allowlist --monitor ${project.importFlags}`,
      login,
    );
    await project.type(project.adoption, login);
    rmSync(join(cwd, "node_modules"), { force: true });
    addPipelines(cwd);
    expect(await exec("npm", ["install", "--package-lock-only"], { cwd })).toMatchObject({ code: 0 });

    function commit() {
      git(cwd, "add", "--all");
      git(cwd, "commit", "--message", "Change the program");
    }

    /** Resolves to the runner's log, and to the messages that the job has sent. */
    async function job(name, passes = true) {
      for (const sim of all) sim.clearLog();
      const isPreview = name === "preview" || name === "fork";
      const secrets = isPreview ? {} : { ELEMENTSW_PASSWORD: password, STORAGE_WEBHOOK_URL: `${service.url}/hook` };
      const given = { variables: { ELEMENTSW_USERNAME: "svc" }, secrets, url: service.url };
      const { code, stdout, stderr } = await project.inTerminal((terminal) => runner(name, terminal, given));
      const [log, sent] = [stdout + stderr, service.messages.splice(0)];
      if ((code === 0) !== passes) throw new Error(`${name} ended with ${code}.\n\n${log}`);
      expect([log, ...sent, ...service.comments()].join()).not.toMatch(LEAK);
      return { log, sent };
    }
    const hasJoe = () => all.map((sim) => sim.admin("email=joe") !== undefined);

    for (const name of Object.keys(sims)) project.addJoiner(name);
    commit();
    expect((await job("fork")).log).toContain('east, north, west: "email=joe" is added');
    expect(service.comments()).toEqual([]);
    await job("preview");
    const endDate =
      host === "terraform"
        ? [/username = "email=joe"/g, '$&\nexpires_at = "2098-01-01"']
        : [/username: email=joe/g, '$&, expiresAt: "2098-01-01"'];
    project.edit(...endDate);
    commit();
    await job("preview");
    expect(all.flatMap(({ requests }) => requests)).toEqual([]);
    expect(service.comments()).toEqual([
      expect.stringContaining("`email=joe` is added with `read` until 2098-01-01 00:00 UTC."),
    ]);

    await sims.west.stop();
    const undone = /Not done.*west.*email=joe.* was to be added/s;
    expect((await job("up", false)).sent).toEqual([expect.stringMatching(undone)]);
    expect([service.comments()[1], hasJoe()]).toEqual([expect.stringMatching(undone), [true, true, false]]);

    await sims.west.restart();
    expect([(await job("monitor")).sent, hasJoe()]).toEqual([[], [true, true, true]]);

    // The end date is brought forward, and passes after its commit, with no merge's job to see to it.
    project.edit(/2098-01-01/g, new Date(Date.now() + 1000).toISOString());
    commit();
    await new Promise((resolve) => setTimeout(resolve, 1000));
    expect([(await job("monitor")).sent, hasJoe()]).toEqual([[], [false, false, false]]);

    sims.north.callAs(BACKUP, "AddClusterAdmin", {
      username: "door",
      password: "x",
      access: ["administrator"],
      acceptEula: true,
    });
    const door = [expect.stringMatching(/north: "door" was added with "administrator".* By "backup"/)];
    expect((await job("monitor", false)).sent).toEqual(door);
    expect((await job("drift", false)).sent).toEqual(door);
    expect(all.flatMap(({ writes }) => writes)).toEqual([]);
    expect(service.forged.body).toBe("<!-- pulumi-netapp-element preview -->");
  },
);
