import { admin, allowlist, banner, MARK } from "../../support/fixtures";
import { realStack } from "../../support/stack";

// Pulumi Cloud's drift runs use this command, which compares with state and not with the program.
test("`refresh --preview-only --expect-no-changes` fails on a changed password, a new account and a new banner", async () => {
  const { sim, stack } = await realStack();
  await stack.succeeds("up", { joe: admin("joe"), notice: banner("x"), only: allowlist(["joe"]) });
  const options = { expectNoChanges: true };
  await stack.succeeds("previewRefresh", stack.program, options);
  sim.admin("joe").password = `${MARK}-theirs`;
  sim.addAdmin({ username: "backdoor" });
  sim.banner.banner = "y";
  expect(await stack.fails("previewRefresh", stack.program, options)).toMatch(/3 to update.*no changes were expected/s);
});
