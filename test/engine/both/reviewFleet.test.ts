import { inTerminal } from "../../../dist/tools/servedProgram";
import { admin, many, simulator } from "../../support/fixtures";
import { typeCommands } from "../../support/fleet";
import { realStack } from "../../support/stack";

test("a cluster that is down fails the review, and hides nothing of the others", async () => {
  const [{ sim: east, stack }, west] = [await realStack(), await simulator()];
  const reach = ({ endpoint, fingerprint }) => ({ endpoint, fingerprint, retrySeconds: 0 });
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
