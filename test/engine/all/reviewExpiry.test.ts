import { readFileSync } from "node:fs";
import { join } from "node:path";
import { admin } from "../../support/fixtures";
import { ROOT } from "../../support/processes";
import { realStack } from "../../support/stack";

test("a review gives the end date of a new account, and rates a later one as the grant", async () => {
  const { stack } = await realStack();
  const root = (expiresAt) => ({ root: admin("root", { access: ["administrator"], expiresAt }) });
  const lineFor = async (expiresAt) => (await stack.review(root(expiresAt))).lines.slice(1).join();
  const power = ", and so has full control of the cluster.";
  expect(await lineFor("2098-01-01")).toBe(
    `high    plan   HERE: "root" is added with "administrator" until TIME${power}`,
  );
  await stack.succeeds("up");
  expect(await lineFor("2099-01-01")).toBe(`high    plan   HERE: "root" keeps "administrator" until TIME${power}`);
  expect(await lineFor(undefined)).toBe(`high    plan   HERE: "root" keeps "administrator" with no end date${power}`);
  expect(await lineFor("2097-01-01")).toBe('medium  plan   HERE: "root" keeps "administrator" only until TIME.');
  expect(await lineFor("2020-01-01")).toBe('medium  plan   HERE: "root" is removed, because its end date has passed.');
});

test("the README shows the review of its pull request", async () => {
  const { stack } = await realStack({}, { name: "east" });
  await stack.succeeds("up", { joe: admin("joeadmin") });
  const contractor = { authMethod: "Idp", password: undefined, access: ["administrator"], expiresAt: "2030-06-30" };
  const { stdout } = await stack.engine.review({ ann: admin("email=ann@example.com", contractor) }, [], {});
  const [, shown] = /^\$ [^\n]* review -- pulumi preview\n(.*?)^```/ms.exec(
    readFileSync(join(ROOT, "README.md"), "utf8"),
  );
  expect(stdout).toBe(shown);
});
