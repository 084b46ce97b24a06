// Saved drift has a key for each difference, and a key may name an access type, an attribute or an account. The harness
// searches the output and the state of every step for the mark.
import { admin, allowlist, banner, MARK, secret } from "../support/fixtures";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { storyStack } from "../support/stack";

pulumiOnly(BECAUSE.ofSecrets)("saved drift shows no secret in its keys or its authors", async () => {
  const { sim, stack } = await storyStack();
  const username = `joe-${MARK}`;
  await stack.given({
    joe: admin(secret(username), {
      password: `${MARK}-joe`,
      access: secret(["read", "repositories"]),
      attributes: secret({ [`key-${MARK}`]: 1 }),
    }),
    notice: banner(secret(`${MARK}-banner`)),
    only: allowlist(secret([username])),
  });
  const { clusterAdminID } = sim.admin(username);
  sim.callAs({ user: username }, "ModifyClusterAdmin", { clusterAdminID, access: ["read"], attributes: {} });
  sim.callAs({ user: username }, "SetLoginBanner", { banner: `${MARK}-theirs` });
  sim.callAs({ user: username }, "AddClusterAdmin", {
    username: "backdoor",
    password: `${MARK}-backdoor`,
    access: ["read"],
    acceptEula: true,
  });

  await stack.succeeds("refresh");
  expect(stack.engine.stateFile()).not.toContain("repositories");
  const { output } = await stack.succeeds("preview");
  expect(output).not.toContain("repositories");
  expect(output).toContain("it lost secret access. It got other attributes. By [secret]");
  expect(output).toContain("the login banner was changed. By [secret]");
  expect(output).toContain("is not on the allowlist. By [secret]");
});
