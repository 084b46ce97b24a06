import { inTerminal } from "../../../dist/tools/servedProgram";
import { admin, many, MARK, simulator } from "../../support/fixtures";
import { typeCommands } from "../../support/fleet";
import { WEST_IS_BACK, WEST_IS_DOWN } from "../../support/reviews";
import { realStack } from "../../support/stack";

const reach = ({ endpoint, fingerprint }) => ({ endpoint, fingerprint, retrySeconds: 0 });

test("a cluster that is down fails the review, and hides nothing of the others", async () => {
  const [{ sim: east, stack }, west] = [await realStack(), await simulator()];
  await stack.configure({ clusters: { east: reach(east), west: reach(west) } });
  await stack.succeeds("up", {
    ...many(12, (name) => admin(name, { cluster: "west" })),
    joe: admin("joe", { cluster: "east" }, { dependsOn: ["user0"] }),
  });
  await west.stop();
  const unread = expect.stringMatching(/^ {2}The check of west is incomplete\. Cannot reach /);
  expect(await stack.review(stack.program, { check: true })).toMatchObject({
    code: 1,
    lines: ["INCOMPLETE: the changes to access are not known.", unread],
  });

  east.admin("joe").access = ["read", "nodes"];
  expect(await stack.review(stack.program, { check: true })).toMatchObject({
    code: 1,
    lines: [
      expect.stringMatching(/^INCOMPLETE/),
      unread,
      'medium  drift  east: "joe" gained "nodes". A repair undoes it.',
    ],
  });

  const repair =
    "npx pulumi-netapp-element review -- pulumi up --refresh --run-program --continue-on-error --skip-preview --yes";
  const { code } = await inTerminal(stack.engine.stack, ({ cwd, env }) => typeCommands(repair, cwd, env));
  expect([code, east.admin("joe").access]).toEqual([1, ["read"]]);

  // A variable that has outlived its review must not let a check pass.
  stack.engine.setEnv({ PULUMI_ELEMENT_JOURNAL: `${stack.engine.folder}/gone` });
  const check = { refresh: true, expectNoChanges: true };
  expect(await stack.fails("preview", stack.program, check)).toContain("unset PULUMI_ELEMENT_JOURNAL");
  stack.engine.setEnv({ PULUMI_ELEMENT_JOURNAL: "" });
  await west.restart();
  await stack.succeeds("preview", stack.program, check);
});

test("the review of an apply says on which clusters each change is done", async () => {
  const [{ sim: east, stack }, west, dr] = [await realStack(), await simulator(), await simulator()];
  await stack.configure({ clusters: { east: reach(east), west: reach(west), dr: reach(dr) } });
  const everywhere = (username, args) =>
    Object.fromEntries(
      ["east", "west", "dr"].map((cluster) => [`${cluster}-${username}`, admin(username, { cluster, ...args })]),
    );
  await stack.succeeds("up", { ...everywhere("ann"), ...everywhere("joe") });
  await west.stop();
  const { code, lines } = await stack.review(everywhere("joe", { password: `${MARK}-new` }), { apply: true });
  expect([code, ...lines.slice(-6)]).toEqual([1, ...WEST_IS_DOWN]);
  await west.restart();
  expect((await stack.review(stack.program, { apply: true })).lines.slice(1)).toEqual(WEST_IS_BACK);
});
