import { admin, allowlist, banner, MARK, usernames } from "../../support/fixtures";
import { byEngine, realStack } from "../../support/stack";

const changesIn = ({ text }) =>
  JSON.parse(text).changes.map(({ text, outcome }) => [text.replace(/, and so.*/, "."), outcome]);

test("the review of an apply tells a write that was refused from one whose reply was lost, and from one that is done", async () => {
  const { sim, stack } = await realStack({}, { retrySeconds: 0 });
  await stack.succeeds("up", { joe: admin("joe"), notice: banner("Old") });
  sim.fail({ kind: "error", name: "xRefused", method: "AddClusterAdmin" });
  sim.fail({ kind: "error", method: "SetLoginBanner", applied: true });
  // The access is taken away all the same.
  sim.fail({ kind: "error", name: "xRefused", method: "DeleteAuthSessionsByClusterAdmin" });
  const program = { joe: admin("joe", { access: ["nodes"] }), bob: admin("bob"), notice: banner("New") };
  const { code, lines } = await stack.review(program, { apply: true });
  expect([code, lines[0]]).toEqual([1, expect.stringMatching(/^INCOMPLETE/)]);
  expect(lines.filter((line) => !/^( |INCOMPLETE)/.test(line))).toEqual([
    "Not done: 1 medium, 1 low.",
    'medium  plan   HERE: "bob" was to be added with "read". That has failed.',
    "low     plan   HERE: The login banner was to be changed. It is not known whether that has happened, so run a drift check.",
    "Done: 2 medium.",
    'medium  plan   HERE: "joe" gained "nodes".',
    'medium  plan   HERE: "joe" lost "read".',
  ]);

  // The cluster has the rest already.
  const again = await stack.review(program, { apply: true, flags: ["--format", "json"] });
  expect(changesIn(again)).toEqual([['"bob" is added with "read".', "done"]]);
  expect(usernames(sim)).toEqual(["admin", "bob", "joe"]);
});

test("an apply that the engine refuses has its reason, and has done nothing", async () => {
  const { stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe", {}, { protect: true }) });
  const program = { ann: admin("ann"), joe: admin("joseph", {}, { protect: true }) };
  const review = await stack.review(program, { apply: true, flags: ["--format", "json"] });
  expect(JSON.parse(review.text).problems.join()).toMatch(byEngine(/protect/, /prevent_destroy/));
  expect(new Set(changesIn(review).map(([, outcome]) => outcome))).toEqual(new Set(["skipped"]));
});

test("a repair says what it has undone, account by account", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe"), only: allowlist(["joe"], { removeUnlisted: true }) });
  sim.admin("joe").access = ["read", "nodes"];
  for (const username of ["eve", "mal"]) sim.addAdmin({ username, access: ["read"] });
  sim.fail({ kind: "error", name: "xRefused", method: "RemoveClusterAdmin" });
  const { lines } = await stack.review(stack.program, { repair: true });
  const [left, removed] = sim.admin("eve") ? ["eve", "mal"] : ["mal", "eve"];
  const about = (name) => lines.filter((line) => line.includes(`HERE: "${name}"`)).join("\n");
  expect(about("joe")).toBe('medium  drift  HERE: "joe" gained "nodes". This run has undone it.');
  expect(about(removed)).toContain("This run has undone it.");
  expect(about(left)).toBe(`medium  drift  HERE: "${left}" was added with "read". This run has failed to undo it.`);
});

test("a password that an adopted account has already is not listed as new", async () => {
  const { sim, stack } = await realStack();
  sim.addAdmin({ username: "joe", password: `${MARK}-joe`, access: ["read"] });
  await stack.succeeds("up", { joe: admin("joe", { password: undefined }, { import: "joe" }) });
  sim.clearLog();
  const review = await stack.review({ joe: admin("joe", { access: ["read", "nodes"] }) }, { apply: true });
  expect(sim.writes.map(({ params }) => "password" in params)).toEqual([false]);
  expect(review.lines.slice(1)).toEqual(["Done: 1 medium.", 'medium  plan   HERE: "joe" gained "nodes".']);
});
