// Runs the GitOps example's own files under act and gitlab-ci-local, each without a container.
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { networkInterfaces } from "node:os";
import { delimiter, join } from "node:path";
import { folderWith } from "../support/folder";
import { git } from "../support/pipeline";
import { CLI, exec, ROOT } from "../support/processes";

const BIN = process.env.RUNNERS_BIN;
const REPOSITORY = "example/storage";

if (Object.keys(networkInterfaces()).join() !== "lo") throw new Error("Start these tests with `npm run test:runners`.");

/** Makes a project's folder a repository that has the example's pipelines, and this checkout as its package. */
export function addPipelines(cwd) {
  for (const name of [".github", ".gitlab-ci.yml"])
    cpSync(join(ROOT, "examples", "gitops", name), join(cwd, name), { recursive: true });
  // There is no registry here, so the package that `npm ci` installs only starts the built command line.
  mkdirSync(join(cwd, "package"));
  writeFileSync(
    join(cwd, "package", "package.json"),
    JSON.stringify({ name: "pulumi-netapp-element", version: "0.0.0", bin: "main.js" }),
  );
  writeFileSync(join(cwd, "package", "main.js"), `#!/usr/bin/env node\nrequire(${JSON.stringify(CLI)});\n`, {
    mode: 0o755,
  });
  const dependencies = { "pulumi-netapp-element": "file:package" };
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ name: "storage", private: true, dependencies }));
  writeFileSync(join(cwd, ".npmrc"), `offline=true\nignore-scripts=true\naudit=false\ncache=${folderWith()}\n`);
  writeFileSync(
    join(cwd, ".gitignore"),
    "node_modules\n.terraform\n*.tfstate*\nstate\nhome\n.gitlab-ci-local\nreview.md\n",
  );
  git(cwd, "init", "--initial-branch", "main");
  git(cwd, "remote", "add", "origin", cwd);
}

const flagsOf = (flag, values) => Object.entries(values).flatMap(([name, value]) => [flag, `${name}=${value}`]);

/** The engines are installed already, so each action that would install one is an empty one here. */
function emptyActions() {
  const action = folderWith({ "action.yml": "runs: { using: composite, steps: [{ run: ':', shell: sh }] }\n" });
  const names = ["actions/setup-node@v5", "pulumi/actions@v7", "hashicorp/setup-terraform@v3"];
  return names.flatMap((name) => ["--local-repository", `${name}=${action}`]);
}

const pullRequestFrom = (repository) => ({
  pull_request: { number: 5, head: { ref: "change", repo: { full_name: repository } }, base: { ref: "main" } },
});

const EVENTS = {
  preview: ["pull_request", pullRequestFrom(REPOSITORY)],
  fork: ["pull_request", pullRequestFrom("eve/storage")],
  up: ["push", { ref: "refs/heads/main" }],
  monitor: ["schedule", { schedule: "7,37 * * * *" }],
  drift: ["schedule", { schedule: "17 3 * * *" }],
};

/** `job` has what the pipeline is given: its `variables`, its `secrets` and the address of the stand-in for the service. */
export function underAct(name, { cwd, env }, { variables, secrets, url }) {
  const [event, payload] = EVENTS[name];
  const home = folderWith({ "event.json": JSON.stringify({ repository: { default_branch: "main" }, ...payload }) });
  const flags = [
    ...[
      "--eventpath",
      join(home, "event.json"),
      "--no-cache-server",
      "--action-offline-mode",
      "--container-daemon-socket",
      "-",
    ],
    ...flagsOf("--platform", { "ubuntu-latest": "-self-hosted", "self-hosted": "-self-hosted" }),
    ...flagsOf("--env", { GITHUB_API_URL: url, GITHUB_REPOSITORY: REPOSITORY, GITHUB_REF: "refs/heads/main" }),
    ...flagsOf("--var", variables),
    ...flagsOf("--secret", { GITHUB_TOKEN: "token", ...secrets }),
    ...emptyActions(),
  ];
  const own = { HOME: home, XDG_CACHE_HOME: home, ACT_DISABLE_VERSION_CHECK: "1", PATH: env.PATH + delimiter + BIN };
  return exec(join(BIN, "act"), [event, ...flags], { cwd, env: { ...env, ...own } });
}

const PIPELINES = {
  preview: { CI_PIPELINE_SOURCE: "merge_request_event", CI_MERGE_REQUEST_IID: 5, CI_COMMIT_BRANCH: "" },
  fork: { CI_PIPELINE_SOURCE: "merge_request_event", CI_MERGE_REQUEST_IID: 5, CI_COMMIT_BRANCH: "", GITLAB_TOKEN: "" },
  up: { CI_PIPELINE_SOURCE: "push" },
  monitor: { CI_PIPELINE_SOURCE: "schedule", CI_PIPELINE_SCHEDULE_DESCRIPTION: "Monitor" },
  drift: { CI_PIPELINE_SOURCE: "schedule", CI_PIPELINE_SCHEDULE_DESCRIPTION: "Nightly" },
};

export function underGitLab(name, { cwd, env }, { variables, secrets, url }) {
  const service = {
    CI_API_V4_URL: `${url}/api/v4`,
    CI_DEFAULT_BRANCH: "main",
    GITLAB_TOKEN: "token",
    STORAGE_IMAGE: "unused",
  };
  const flags = flagsOf("--variable", { ...service, ...variables, ...secrets, ...PIPELINES[name] });
  const own = { HOME: folderWith(), PATH: env.PATH + delimiter + BIN };
  const command = [join(BIN, "gitlab-ci-local"), "--force-shell-executor", "--no-artifacts-to-source", ...flags];
  return exec(join(BIN, "node"), command, { cwd, env: { ...env, ...own } });
}
