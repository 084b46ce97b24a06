import { readdirSync } from "node:fs";
import { folderWith } from "../support/folder";
import { exec, ROOT } from "../support/processes";

test("npm start shows drift found with its author and repaired, and leaves nothing in the checkout or the Pulumi home", async () => {
  const [home, temporary] = [folderWith(), folderWith()];
  const status = () => exec("git", ["status", "--porcelain", "--ignored"], { cwd: ROOT });
  const before = await status();
  const { code, stdout } = await exec("npm", ["start"], { cwd: ROOT, env: { PULUMI_HOME: home, TMPDIR: temporary } });
  expect(stdout).toMatch(
    /3 to create.*3 created.*it gained "administrator", and so has full control of the cluster\. It got a new password\. By "backup" from 192\.0\.2\.7 at .*failed, as it should.*3 changes to access: 2 high, 1 low\..*2 updated.*3 unchanged.*3 deleted/s,
  );
  expect([code, readdirSync(home), await status()]).toEqual([0, [], before]);
  expect(readdirSync(temporary).filter((name) => name.includes("pulumi"))).toEqual([]);
});
