// What a plan accepts of the changes that were made by hand, and what it has nothing to do with.
import { BACKUP } from "../../support/drift";
import { admin, banner, monitor } from "../../support/fixtures";
import { byEngine, realStack } from "../../support/stack";

const BY = 'By "backup" from 192.0.2.7 at TIME.';
const GRANT = `high    drift  HERE: "joe" gained "administrator", and so has full control of the cluster. ${BY}`;
const SSH = `high    log    HERE: Cluster SSH was enabled. ${BY}`;
const ACCEPTS = "This plan accepts it.";

const promoteJoe = (sim) =>
  sim.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: 2, access: ["read", "administrator"] });
const enableSsh = (sim) => sim.callAs(BACKUP, "EnableClusterSsh", { duration: "01:00:00" });
const watch = (args) => monitor({ trustedUsers: ["admin"], ...args });

test.each([
  ["this run's refresh", true],
  ["a saved refresh", false],
])("a grant by hand that %s has found is reviewed when the program copies it, and only then", async (_, check) => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe") });
  promoteJoe(sim);
  if (!check) await stack.succeeds("refresh");
  const copied = { joe: admin("joe", { access: ["read", "administrator"] }) };
  const { code, lines } = await stack.review(copied, { check, flags: ["--fail-on", "high"] });
  expect([code > 1, lines]).toEqual([true, ["1 change to access: 1 high.", `${GRANT} ${ACCEPTS}`]]);

  sim.clearLog();
  await stack.succeeds("up", copied, { refresh: check });
  expect(sim.writes).toEqual([]);
  expect(await stack.review(copied, { check: true })).toMatchObject({ code: 0, lines: ["No change to access."] });
});

test("an account that was removed by hand is no drift to repair once the program drops it", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe"), notice: banner("x") });
  sim.callAs(BACKUP, "RemoveClusterAdmin", { clusterAdminID: 2 });
  const script = byEngine("pulumi preview --refresh", "tofu plan");
  expect((await stack.review({ notice: banner("x") }, { script })).lines[1]).toBe(
    `medium  drift  HERE: "joe" was removed. ${BY} ${ACCEPTS}`,
  );
});

test("a sign-off lists each change that it accounts for", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { watch: watch() });
  enableSsh(sim);
  await stack.succeeds("refresh");
  const [, reviewedUntil] = /to "(.*?)"/.exec((await stack.engine.review(stack.program, [], {})).stdout);
  expect(await stack.review({ watch: watch({ reviewedUntil }) }, { flags: ["--fail-on", "high"] })).toMatchObject({
    code: 7,
    lines: [
      "2 changes to access: 1 high, 1 medium.",
      `${SSH} ${ACCEPTS}`,
      "medium  plan   HERE: The access monitor is changed, and takes the changes up to TIME as reviewed.",
    ],
  });

  const trusting = { watch: watch({ trustedUsers: ["admin", "backup"] }) };
  const { changes } = JSON.parse((await stack.review(trusting, { flags: ["--format", "json"] })).text);
  expect(changes[0]).toMatchObject({ origin: "log", severity: "high", actor: "backup", accepted: true });
});

test("a known change stands apart from a plan that has no refresh, and is told of once with --only-new", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { watch: watch() });
  const script = byEngine("pulumi refresh --yes", "tofu apply -refresh-only -auto-approve");
  const frequentJob = () => stack.review(stack.program, { script, flags: ["--only-new", "--fail-on", "high"] });
  enableSsh(sim);
  const toCheck = `${SSH} A person must check it.`;
  expect(await frequentJob()).toMatchObject({ code: 7, lines: { 0: "1 change to access: 1 high.", 1: toCheck } });
  expect(await frequentJob()).toMatchObject({ code: 0, lines: ["No new change to access."] });

  const unrelated = { ...stack.program, notice: banner("x") };
  expect(await stack.review(unrelated, { flags: ["--fail-on", "high"] })).toMatchObject({
    code: 0,
    lines: [
      "1 change to access: 1 low.",
      "low     plan   HERE: The login banner is changed.",
      "Known from earlier runs, and no part of this plan: 1 high.",
      toCheck,
      expect.stringContaining("To account for"),
    ],
  });

  enableSsh(sim);
  const { changes } = JSON.parse(
    (await stack.review({ watch: watch() }, { check: true, flags: ["--format", "json"] })).text,
  );
  expect(changes.map(({ known }) => known)).toEqual([true, undefined]);
  expect((await stack.review(stack.program, { check: true })).lines[0]).toBe("1 change to access: 1 high.");
});

test("a sign-off of changes that no refresh has saved is severe, and a refresh or the apply shows them", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { watch: watch() });
  enableSsh(sim);
  const [, reviewedUntil] = /to "(.*?)"/.exec((await stack.engine.review(stack.program, [], { check: true })).stdout);
  expect((await stack.review({ watch: watch({ reviewedUntil }) })).lines).toEqual([
    "1 change to access: 1 high.",
    expect.stringMatching(/up to TIME as reviewed, even those that only a refresh would show\.$/),
  ]);
  expect((await stack.review(stack.program, { check: true })).lines.slice(0, 2)).toEqual([
    "2 changes to access: 1 high, 1 medium.",
    `${SSH} ${ACCEPTS}`,
  ]);
  expect((await stack.review(stack.program, { apply: true })).lines).toContain(`${SSH} ${ACCEPTS}`);
});
