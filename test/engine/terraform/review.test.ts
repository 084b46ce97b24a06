import { readdirSync } from "node:fs";
import { MARK, simulator, usernames } from "../../support/fixtures";
import { admin, alias, APPLY, resource, terraformProject } from "../../support/hcl";
import { cliOnTerminal } from "../../support/processes";
import { WEST_IS_BACK, WEST_IS_DOWN } from "../../support/reviews";
import { CLIS } from "../../support/terraformProject";

const WATCHERS =
  resource("cluster_admin_allowlist", "only", { usernames: '["joe"]' }) +
  resource("access_monitor", "watch", { reviewed_until: '"2026-01-01"', trusted_users: '["admin"]' });

/** A project on a cluster whose name is `east`. */
async function eastProject(cli) {
  const { sim, project } = await terraformProject(cli);
  project.write('provider "element" {\n name = "east"\n}\n', "provider.tf");
  const review = async (command, configuration) => {
    if (configuration !== undefined) project.write(configuration);
    const { code, stdout } = await project.review([], command.split(" "));
    return { code, lines: stdout.split("\n").filter(Boolean) };
  };
  return { sim, project, review };
}

describe.each(CLIS)("under %s", (cli) => {
  const removed = (address) => `removed {\n from = element_${address}\n lifecycle {\n destroy = false\n }\n}\n`;

  test("a review lists what a removed block forgets, even in a drift check", async () => {
    const { project, review } = await eastProject(cli);
    await project.expect(0, APPLY, admin("joe") + WATCHERS);
    const blocks = ["cluster_admin.joe", "cluster_admin_allowlist.only", "access_monitor.watch"].map(removed);
    expect(await review("plan -detailed-exitcode", blocks.join(""))).toEqual({
      code: 2,
      lines: [
        "3 changes to access: 2 high, 1 medium.",
        expect.stringMatching(/^high {4}plan {3}east: The access monitor is removed/),
        expect.stringMatching(/^high {4}plan {3}east: The allowlist is removed/),
        'medium  plan   east: "joe" is no longer managed, and stays as it is.',
      ],
    });
  });

  test("a review lists the removal of a tainted account whose username changes", async () => {
    const { project, review } = await eastProject(cli);
    await project.expect(0, APPLY, admin("joe"));
    await project.expect(0, "taint element_cluster_admin.joe");
    expect((await review("plan", admin("joe", { username: '"joseph"' }))).lines.slice(1)).toEqual([
      'medium  plan   east: "joseph" is added with "read".',
      'medium  plan   east: "joe" is removed.',
    ]);
  });
});

test("a review takes a saved plan and its apply, and leaves the user's file and no other", async () => {
  const { sim, project, review } = await eastProject();
  await project.expect(0, APPLY, admin("joe"));
  const planned = await review("plan -out=saved", admin("ann", { username: '"ann"' }));
  expect(planned).toMatchObject({ code: 0, lines: { length: 3 } });
  expect((await review("apply saved")).lines.slice(1)).toEqual([
    "Done: 2 medium.",
    'medium  plan   east: "ann" was added with "read".',
    'medium  plan   east: "joe" was removed.',
  ]);
  expect(usernames(sim)).toEqual(["admin", "ann"]);
  expect(readdirSync(project.temporary).filter((name) => name.startsWith("element-review"))).toEqual([]);
});

test("two admins whose names only the apply will tell are two changes", async () => {
  const { review } = await eastProject();
  const late = (name) =>
    `resource "terraform_data" "${name}" {\n input = "${name}"\n}\n` +
    admin(name, { username: `terraform_data.${name}.output` });
  const unnamed = 'medium  plan   east: An admin whose name is not known is added with "read".';
  expect((await review("plan", late("ann") + late("bob"))).lines.slice(1)).toEqual([unnamed, unnamed]);
  expect((await review(APPLY)).lines.join("\n").match(/"ann"|"bob"|not known/g)).toEqual(['"ann"', '"bob"']);
});

test("a review refuses the commands that it cannot see whole, and takes those that it advises", async () => {
  const { project, review } = await eastProject();
  await project.expect(0, APPLY, admin("joe"));
  expect(await review("plan -refresh-only", "")).toMatchObject({
    code: 1,
    lines: { 1: expect.stringContaining("Review the command without it") },
  });
  expect(await project.reviewScript([], `'${project.cli}' plan`)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("have the script call it by that name"),
  });
  expect(await project.reviewScript([], "tofu validate && cd .. && tofu -chdir=project plan")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('"joe" is removed'),
  });
});

test("an apply whose variable is typed at the prompt is incomplete until the variable is given", async () => {
  const { project } = await eastProject();
  project.write(`variable "who" {}\n${admin("joe", { username: "var.who" })}`);
  const command = ["review", "--", project.cli, `-chdir=${project.folder}`, "apply", "-auto-approve"];
  expect(await cliOnTerminal(command, { ...project.env, TF_INPUT: "1" }, { "Enter a value": "joe" })).toMatchObject({
    code: 1,
    output: expect.stringContaining("give each variable in a TF_VAR_ variable"),
  });
  expect((await project.reviewScript([], "TF_VAR_who=ann tofu apply -auto-approve")).code).toBe(0);
});

test("ignore_changes is listed while it hides a grant, and accepts none", async () => {
  const { sim, project, review } = await eastProject();
  await project.expect(0, APPLY, admin("joe", { attributes: "{ seen = 1 }" }));
  const ignoring = admin("joe", { attributes: "{ seen = 1 }" }, "lifecycle { ignore_changes = [access, attributes] }");
  sim.admin("joe").attributes = { seen: 2 };
  expect(await review("plan -detailed-exitcode", ignoring)).toEqual({ code: 0, lines: ["No change to access."] });
  sim.admin("joe").access = ["administrator"];
  expect(await review("plan -detailed-exitcode")).toEqual({
    code: 0,
    lines: ["1 change to access: 1 high.", 'high    plan   east: "joe" is no longer checked for changes in access.'],
  });
});

test("the review of an apply says on which clusters each change is done", async () => {
  const { sim: east, project, review } = await eastProject();
  const sims = { east, west: await simulator(), dr: await simulator() };
  const blocks = Object.entries(sims).map(([name, sim]) => alias(name, sim, `name = "${name}"\nretry_seconds = 0`));
  project.write(blocks.join(""), "provider.tf");
  const everywhere = (username, args) =>
    Object.keys(sims)
      .map((name) => admin(`${name}_${username}`, { provider: `element.${name}`, username: `"${username}"`, ...args }))
      .join("");
  await project.expect(0, APPLY, everywhere("ann") + everywhere("joe", { password_wo_version: 1 }));
  await sims.west.stop();
  const { code, lines } = await review(`${APPLY} -refresh=false`, everywhere("joe", { password_wo_version: 2 }));
  expect([code, ...lines.slice(-6)]).toEqual([1, ...WEST_IS_DOWN]);
  await sims.west.restart();
  expect((await review(APPLY)).lines.slice(1)).toEqual(WEST_IS_BACK);
});

describe.each(CLIS)("what is sensitive under %s", (cli) => {
  const NAME = `${MARK}-name`;
  const hidden = (args) => admin("hidden", { username: `sensitive("${NAME}")`, ...args });
  const only = (names) => resource("cluster_admin_allowlist", "only", { usernames: names });

  test("stays out of plans, drift and errors, and nothing else does", async () => {
    const { sim, project, review } = await eastProject(cli);
    const others = admin("joe", { access: 'sensitive(["administrator"])' });
    expect((await review(APPLY, hidden() + others + only('["joe"]'))).lines.slice(2)).toEqual([
      'high    plan   east: "joe" was added with [secret].',
      'medium  plan   east: A secret account of ClusterAdmin "element_cluster_admin.hidden" was added with "read".',
    ]);
    sim.admin(NAME).access = ["read", "nodes"];
    const drift = await review("plan", hidden() + others + only(`["joe", sensitive("${MARK}-guest")]`));
    expect(drift.lines.join("\n")).toMatch(/\[secret\] is put on the allowlist.*secret account .* gained "nodes"/s);
    sim.fail({ kind: "error", name: "xRefused", method: "RemoveClusterAdmin" });
    const failed = await review(APPLY, others);
    expect(failed.lines.join("\n")).toMatch(/xRefused.*secret account .* was to be removed/s);
    expect([...drift.lines, ...failed.lines].join()).not.toContain(MARK);

    project.write(
      `variable "far" {\n sensitive = true\n}\nprovider "element" {\n endpoint = var.far\n}\n`,
      "provider.tf",
    );
    project.env.TF_VAR_far = `https://${sim.endpoint}`;
    expect((await review("plan", "")).lines).toContain(
      'medium  plan   a cluster whose name is secret: "joe" is removed.',
    );
  });

  test("stays out of an apply that alone has learnt it", async () => {
    const { review } = await eastProject(cli);
    const late = `resource "terraform_data" "late" {\n input = "${NAME}"\n}\n`;
    const { lines } = await review(APPLY, late + hidden({ username: "sensitive(terraform_data.late.output)" }));
    expect(lines.slice(2)).toEqual(['medium  plan   east: [secret] was added with "read".']);
  });
});
