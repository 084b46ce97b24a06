// A username that one resource keeps secret, in what the others find. The harness searches all output and state for it.
import { BACKUP } from "../support/drift";
import { admin, allowlist, banner, MARK, monitor, secret } from "../support/fixtures";
import { linesIn, setBanner, start, valueToWrite } from "../support/monitor";
import { BECAUSE, pulumiOnly } from "../support/pulumiOnly";

const NAME = `${MARK}-Account`;
const hidden = admin("hidden", { username: secret(NAME) });
const ITSELF = { ...BACKUP, user: NAME.toLowerCase() };
const story = pulumiOnly(BECAUSE.ofSecrets);

story("the monitor, the allowlist and a drift's author neither print nor store it", async () => {
  const { sim, stack } = await start();
  const program = (args) => ({ hidden, notice: banner("Keep out"), only: allowlist([]), watch: monitor(args) });
  await stack.succeeds("up", program());
  setBanner(sim, ITSELF);
  sim.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: sim.admin(NAME).clusterAdminID, attributes: {} });

  const { output } = await stack.succeeds("refresh");
  const lines = ["[secret] changed the login banner", '"backup" gave the admin [secret] new attributes'];
  expect(linesIn(output)).toEqual(lines);
  expect(output).toContain("By [secret] from 192.0.2.7");
  expect(output).toContain("[secret] was added with");

  // The account's own resource is no longer there to tell.
  const { notice, only, watch } = program();
  expect(linesIn((await stack.succeeds("preview", { notice, only, watch })).output)).toEqual(lines);

  await stack.succeeds("up", { ...program({ reviewedUntil: valueToWrite(output) }), only: allowlist([secret(NAME)]) });
  expect(stack.resource("watch").outputs.changes).toEqual([]);
});

story("a new monitor hides it, also once the account is gone", async () => {
  const { sim, stack } = await start();
  await stack.given({ hidden });
  sim.callAs(BACKUP, "RemoveClusterAdmin", { clusterAdminID: sim.admin(NAME).clusterAdminID });
  const { output } = await stack.succeeds("up", { watch: monitor() });
  expect(linesIn(output)).toEqual(['"backup" removed the admin [secret]']);
});

story("a name that nothing rules out is hidden too, while the secret one cannot be told", async () => {
  const { sim, stack } = await start();
  await stack.given({ hidden, joe: admin("joe") });
  sim.events.splice(0);
  setBanner(sim, ITSELF);
  const { clusterAdminID } = sim.admin(NAME);
  sim.callAs({ ...BACKUP, user: "joe" }, "RemoveClusterAdmin", { clusterAdminID });
  const { output } = await stack.succeeds("up", { watch: monitor({ allowGaps: true }) });
  expect(linesIn(output)).toEqual([
    "[secret] changed the login banner",
    `"joe" removed the admin with the ID ${clusterAdminID}`,
  ]);
  expect(output).toContain("Usernames that the stack does not declare are hidden");
});

story("a change to a trusted user whose name is secret is stored as a secret", async () => {
  const { sim, stack } = await start();
  const { clusterAdminID } = sim.addAdmin({ username: NAME });
  sim.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID, access: ["nodes"] });
  await stack.succeeds("up", { watch: monitor({ trustedUsers: [secret(NAME)] }) });
  expect(stack.resource("watch").outputs.changes).not.toBeInstanceOf(Array);
});
