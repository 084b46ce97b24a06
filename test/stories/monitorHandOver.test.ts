// A monitor is renamed or replaced while its state has a change that the log has lost.
import { BACKUP } from "../support/drift";
import { admin, MARK, monitor, secret } from "../support/fixtures";
import { linesIn, setBanner, start, valueToWrite } from "../support/monitor";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { byEngine, HOST } from "../support/stack";

const BANNER = '"backup" changed the login banner';

async function withLostChange(others = {}, author = BACKUP) {
  const { sim, stack } = await start();
  await stack.given({ ...others, watch: monitor({ allowGaps: true }) });
  setBanner(sim, author);
  setBanner(sim, { user: "svc" });
  await stack.succeeds("refresh");
  sim.events.splice(0, sim.events.length - 1);
  return { sim, stack };
}

/** Demands that the check still has the change, and accounts for it. */
async function review(stack, name, opts) {
  const { output } = await stack.drift();
  expect(linesIn(output)).toEqual([BANNER]);
  await stack.apply({ [name]: monitor({ reviewedUntil: valueToWrite(output) }, opts) });
}

pulumiOnly(BECAUSE.ofRename)("a renamed monitor takes the change over, and has no gap", async () => {
  const { stack } = await withLostChange();
  await stack.succeeds("up", { renamed: monitor() });
  expect(stack.resource("watch")).toBeUndefined();
  await review(stack, "renamed");
});

pulumiOnly(BECAUSE.ofReplaceOrder)("a replacement takes the change over", async () => {
  const { stack } = await withLostChange();
  await stack.succeeds("up", stack.program, { replace: ["watch"] });
  await review(stack, "watch");
});

test("a replacement that deletes first is refused until the change is reviewed", async () => {
  const { stack } = await withLostChange();
  const opts = byEngine({ deleteBeforeReplace: true }, {});
  if (HOST === "terraform") expect(await stack.fails("up", { renamed: monitor() })).toContain("moved {");
  const program = { watch: monitor({ allowGaps: true }, opts) };
  expect(await stack.fails("up", program, { replace: ["watch"] })).toMatch(
    /drop 1 unreviewed change.*first keep the old/,
  );
  await review(stack, "watch", opts);
  await stack.apply(stack.program, { replace: ["watch"] });
});

pulumiOnly(BECAUSE.ofSecrets)("a change that is secret cannot be taken over, and an alias keeps it", async () => {
  const hidden = admin("hidden", { username: secret(MARK) });
  const { stack } = await withLostChange({ hidden }, { ...BACKUP, user: MARK });
  expect(await stack.fails("up", { hidden, renamed: monitor() })).toContain("give it an alias");
  await stack.succeeds("up", { hidden, renamed: monitor({}, { aliases: [{ name: "watch" }] }) });
  expect(linesIn((await stack.drift()).output)).toEqual(["[secret] changed the login banner"]);
});
