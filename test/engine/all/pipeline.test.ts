// The life of three clusters under the GitOps example's jobs.
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { makeCertificate } from "../../../simulator/certificate";
import { BACKUP } from "../../support/drift";
import { MARK, simulator, usernames } from "../../support/fixtures";
import { clustersFileOf } from "../../support/fleet";
import { fleetProject } from "../../support/fleetProjects";
import { HOST } from "../../support/host";
import { runJob } from "../../support/pipeline";

const [OLD, NEW, DECLARED, EMERGENCY] = ["old", "new", "backup", "emergency"].map((name) => `${MARK}-${name}`);

test("a fleet is adopted, changed, paged about, repaired, rotated and renewed", async () => {
  const sims = { east: await simulator(), north: await simulator(), west: await simulator() };
  const { east, north, west } = sims;
  const all = Object.values(sims);
  for (const sim of all) {
    sim.addAdmin({ username: "svc", password: OLD, access: ["administrator"] });
    sim.addAdmin({ username: "backup", password: DECLARED });
  }
  const project = await fleetProject(HOST);
  const given = { ELEMENTSW_USERNAME: "svc", ELEMENTSW_PASSWORD: OLD };
  const names = Object.keys(sims);
  const on = (...clusters) =>
    clusters
      .map((sim) => `\`${names[all.indexOf(sim)]}\``)
      .sort()
      .join(", ");
  const passwordsOf = (username) => all.map((sim) => sim.admin(username).password);

  /** Runs a job, demands its exit code, and resolves to its summary. A pull request must make no request. */
  async function job(name, expectedCode = 0) {
    for (const sim of all) sim.clearLog();
    const { code, summary, log } = await project.inTerminal((terminal) => runJob(name, terminal, given));
    const isExpected = expectedCode === "failure" ? ![0, project.codeForDrift].includes(code) : code === expectedCode;
    if (!isExpected) throw new Error(`${name} ended with ${code}.\n\n${summary}\n${log}`);
    if (name === "preview") expect(all.flatMap(({ requests }) => requests)).toEqual([]);
    return summary;
  }

  // The adoption is applied by hand, and writes nothing.
  const noRetries = Object.fromEntries(Object.keys(sims).map((name) => [name, { retrySeconds: 0 }]));
  writeFileSync(join(dirname(project.file), "clusters.json"), clustersFileOf(sims, noRetries));
  await project.type(
    `npx pulumi-netapp-element import --clusters clusters.json --allowlist --monitor ${project.importFlags}`,
    given,
  );
  if (HOST === "plugin")
    expect(await job("preview", "failure")).toContain("An import reads the cluster even in a plan");
  await project.type(project.adoption, given);
  expect(all.flatMap(({ writes }) => writes)).toEqual([]);

  // A joiner, and the passwords that are in use.
  for (const name of Object.keys(sims)) project.addJoiner(name);
  for (const [username, password] of Object.entries({ svc: OLD, backup: DECLARED })) {
    await project.setSecret(`${username}Password`, password);
    project.declarePassword(username);
  }
  const password = "gets a new password, and so whatever logs in with another one will be locked out.";
  expect((await job("preview")).split("\n")).toEqual([
    "### 3 changes to access: 2 high, 1 medium.",
    "",
    `- **high**, plan, on ${on(...all)}: \`backup\` ${password}`,
    `- **high**, plan, on ${on(...all)}: \`svc\` ${password}`,
    `- **medium**, plan, on ${on(...all)}: \`email=joe\` is added with \`read\`.`,
    "",
  ]);
  await job("up");
  expect(all.map(({ writes }) => writes.map(({ method }) => method))).toEqual(all.map(() => ["AddIdpClusterAdmin"]));

  // After an emergency rotation by hand, a leaver's merge meets a cluster that is down.
  east.callAs(BACKUP, "ModifyClusterAdmin", {
    clusterAdminID: east.admin("backup").clusterAdminID,
    password: EMERGENCY,
  });
  await west.stop();
  project.removeJoiners();
  expect(await job("preview")).toBe(
    `### 1 change to access: 1 medium.\n\n- **medium**, plan, on ${on(...all)}: \`email=joe\` is removed.\n`,
  );
  expect(await job("up", "failure")).toMatch(new RegExp(`^### INCOMPLETE.*Cannot reach ${west.endpoint}`, "s"));
  expect(all.map((sim) => usernames(sim).includes("email=joe"))).toEqual([false, false, true]);

  // The frequent job saves the logs that it reaches, which may then roll on, and leaves that rotation out of the state.
  const rollOn = () => {
    for (let n = 0; n < 3000; n++) north.callAs({ user: "svc" }, "SetLoginBanner", {});
  };
  rollOn();
  expect(await job("monitor", "failure")).toContain("`backup` got a new password");
  rollOn();

  // The page tells of the other clusters all the same.
  const page = `- **high**, drift, on ${on(east)}: \`backup\` got a new password. By \`backup\` from 192.0.2.7 at `;
  const blindPage = await job("drift", 1);
  expect([blindPage.startsWith("### INCOMPLETE"), blindPage]).toEqual([true, expect.stringContaining(page)]);
  await west.restart();
  await job("monitor");
  expect([usernames(west), passwordsOf("backup")]).toEqual([
    ["admin", "backup", "svc"],
    [EMERGENCY, DECLARED, DECLARED],
  ]);
  const summary = await job("drift", project.codeForDrift);
  expect(summary).toContain(`### 1 change to access: 1 high.\n\n${page}`);

  // A person repairs that, and accounts for it with the time that the page gives.
  const repaired = await job("repair");
  expect(repaired).toContain(`#### Done: 1 high.\n\n${page}`);
  expect(repaired).toContain("This run has undone it.");
  expect(passwordsOf("backup")).toEqual([DECLARED, DECLARED, DECLARED]);
  project.edit(/(?<=reviewed_?until[ :=]+)"[^"]+"/gi, `"${/to `(.*?)`/.exec(summary)[1]}"`);

  // The provider's own password is rotated while one cluster is down.
  await project.setSecret("svcPassword", NEW);
  Object.assign(given, { ELEMENTSW_PASSWORD: NEW, ELEMENTSW_PREVIOUS_PASSWORD: OLD });
  await north.stop();
  await job("up", "failure");
  expect(passwordsOf("svc")).toEqual([NEW, OLD, NEW]);
  await north.restart();
  await job("up");
  expect(passwordsOf("svc")).toEqual([NEW, NEW, NEW]);
  delete given.ELEMENTSW_PREVIOUS_PASSWORD;

  // A renewal is pinned ahead of time.
  const renewed = makeCertificate(true);
  project.edit(east.fingerprint, `${east.fingerprint},${renewed.fingerprint}`);
  expect(await job("preview")).toContain(`- **high**, plan, on ${on(east)}: Another certificate is trusted, and so`);
  await job("up");
  east.replaceCertificate(renewed);
  expect(await job("drift")).toBe("### No change to access.\n");
});
