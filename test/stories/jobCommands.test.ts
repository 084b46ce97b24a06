// No warning or error holds what the runner of a CI job would act on. An engine prints the values in its plan by itself.
import { quote } from "../../provider/util/quote";
import { diagnosticsOf } from "../support/drift";
import { admin, allowlist, banner, idpAdmin, secret } from "../support/fixtures";
import { COMMANDS, commandsIn } from "../support/fleet";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";
import { storyStack } from "../support/stack";

/** A local admin's name cannot have a colon. */
const NAME = `name=${COMMANDS}`;

function expectAsText(output, ...texts) {
  const said = diagnosticsOf(output);
  expect(commandsIn(said)).toEqual([]);
  for (const text of texts) expect(said).toContain(text);
}

test("a name, an attribute, a banner and an author stay text in warnings of drift", async () => {
  const { sim, stack } = await storyStack();
  const joe = idpAdmin(NAME);
  await stack.succeeds("up", { joe, notice: banner("Keep out"), only: allowlist([NAME]) });
  const author = { user: `by ${COMMANDS}`, ip: COMMANDS };
  sim.callAs(author, "ModifyClusterAdmin", { clusterAdminID: 2, attributes: { [COMMANDS]: COMMANDS } });
  sim.callAs(author, "SetLoginBanner", { banner: `Come in\n${COMMANDS}` });
  sim.addAdmin({ username: `new ${COMMANDS}` });
  expectAsText((await stack.drift()).output, quote(author.user), quote(`new ${COMMANDS}`));
});

test("a cluster's error and a refused input stay text", async () => {
  const { sim, stack } = await storyStack();
  sim.fail({ kind: "error", name: "xRefused", message: `No. ${COMMANDS}\n${COMMANDS}`, method: "AddClusterAdmin" });
  expectAsText(await stack.fails("up", { joe: admin("joe") }), "xRefused", "##\\u005berror]b");
  const twice = idpAdmin(NAME);
  expectAsText(await stack.fails("preview", { one: twice, two: twice }), quote(NAME));
});

pulumiOnly(BECAUSE.ofSecrets)("a secret that holds commands is struck, and striking it makes no command", async () => {
  const { sim, stack } = await storyStack();
  sim.fail({ kind: "error", name: "xRefused", message: `Not ##${NAME}`, method: "AddIdpClusterAdmin" });
  const output = await stack.fails("up", { joe: idpAdmin("joe", { username: secret(NAME) }) });
  expectAsText(output, "Not ##\\u005bsecret].");
  expect(output).not.toContain("task.complete");
});
