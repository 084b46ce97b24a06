// The jobs of the GitOps example, without a runner.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { LEAK } from "./fixtures";
import { folderWith } from "./folder";
import { CLI, exec } from "./processes";

export const git = (cwd, ...args) =>
  execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  }).trim();

/** Makes a folder a repository that is its own origin, and so always has the newest commit. */
export function initRepository(cwd) {
  git(cwd, "init", "--initial-branch", "main");
  git(cwd, "commit", "--allow-empty", "--message", "Start");
  git(cwd, "remote", "add", "origin", cwd);
}

/** Runs a job as GitLab would, with no token for comments. As in the example, a preview does not get the clusters' password. */
export async function runJob(job, { cwd, env }, given) {
  if (!existsSync(join(cwd, ".git"))) initRepository(cwd);
  const file = join(cwd, "review.md");
  rmSync(file, { force: true });
  const withheld = job === "preview" ? { ELEMENTSW_PASSWORD: "", TF_VAR_monitoring_password: "unused" } : {};
  const service = { HOME: folderWith(), GITHUB_ACTIONS: "", CI_PROJECT_ID: "1", GITLAB_TOKEN: "" };
  const variables = { ...env, PULUMI_STACK: "prod", ...service, ...given, ...withheld };
  const { code, stdout, stderr } = await exec(process.execPath, [CLI, "job", job], { cwd, env: variables });
  const summary = existsSync(file) ? readFileSync(file, "utf8") : "";
  expect(summary + stdout + stderr).not.toMatch(LEAK);
  return { code, summary, log: stdout + stderr };
}
