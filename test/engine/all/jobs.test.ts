// What the command `job` does beyond its engine's commands.
import { BACKUP } from "../../support/drift";
import { admin, monitor, usernames } from "../../support/fixtures";
import { git, initRepository, runJob } from "../../support/pipeline";
import { services } from "../../support/services";
import { realStack } from "../../support/stack";

async function pipeline(program) {
  const [{ sim, stack }, chat] = [await realStack(), await services()];
  await stack.succeeds("up", program);
  const given = { PULUMI_STACK: "dev", STORAGE_WEBHOOK_URL: `${chat.url}/hook` };
  const job = (name, next = program) => stack.engine.inTerminal(next, (terminal) => runJob(name, terminal, given));
  const folder = await stack.engine.inTerminal(program, async ({ cwd }) => cwd);
  return { sim, stack, chat, job, folder };
}

test("a high change is sent once, and is not lost while the webhook is down", async () => {
  const { sim, chat, job } = await pipeline({ watch: monitor({ trustedUsers: ["admin"] }) });
  const door = { username: "<!channel>```", password: "x", access: ["administrator"], acceptEula: true };
  sim.callAs(BACKUP, "AddClusterAdmin", door);
  chat.isWebhookDown = true;
  const lost = await job("monitor");
  expect([lost.code, lost.log.includes(chat.url)]).toEqual([1, false]);
  expect(lost.log).toContain("The webhook has not taken the message (HTTP 404)");

  chat.isWebhookDown = false;
  expect([(await job("monitor")).code, (await job("monitor")).code]).toEqual([7, 0]);
  expect(chat.messages).toEqual([
    expect.stringMatching(/^The storage job monitor[^<`]*```[^<`]*was added with "administrator"[^<`]*```$/),
  ]);
  expect(sim.writes).toEqual([]);
});

test("an old commit is not applied", async () => {
  const { sim, job, folder } = await pipeline({ joe: admin("joe") });
  initRepository(folder);
  git(folder, "commit", "--allow-empty", "--message", "Newer");
  git(folder, "checkout", "--detach", "HEAD~");
  const next = { ann: admin("ann") };
  const outdated = expect.stringContaining("The branch has a newer commit");
  expect([await job("up", next), await job("repair", next)]).toMatchObject([
    { code: 0, log: outdated },
    { code: 1, log: outdated },
  ]);
  expect(usernames(sim)).toEqual(["admin", "joe"]);
  git(folder, "checkout", "main");
  expect([(await job("up", next)).code, usernames(sim)]).toEqual([0, ["admin", "ann"]]);
});

test("a job waits for the lock that another run has", async () => {
  const { sim, stack, job } = await pipeline({ joe: admin("joe") });
  const next = { joe: admin("joe"), ann: admin("ann") };
  // The first run holds the lock for as long as it retries.
  sim.fail({ kind: "error", method: "AddClusterAdmin", times: Infinity });
  sim.clearLog();
  const first = stack.succeeds("up", next);
  while (sim.writes.length === 0) await new Promise((resolve) => setTimeout(resolve, 50));
  const second = job("up", next);
  await new Promise((resolve) => setTimeout(resolve, 8000));
  sim.heal();
  await first;
  expect(await second).toMatchObject({ code: 0, log: expect.stringContaining("so this job waits") });
});
