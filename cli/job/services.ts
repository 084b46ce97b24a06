// What GitHub Actions and GitLab CI tell a job, and how it reaches their pull requests. Each service's own tool makes the requests.
import { execFile } from "node:child_process";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { ElementError } from "../../provider/client/errors";
import { errorCode } from "../../provider/util/files";
import { redactReply } from "../../provider/util/redact";

const TIMEOUT_MS = 60_000;

export interface Comment {
  id: number;
  body: string;
}

export interface Service {
  /** The job's page. */
  url: string;
  saveSummary(markdown: string): void;
  /** Why the job may not comment, if it may not. */
  whyNoComments?: string;
  /** The number of the pull request that the job is for, or that has brought its commit. */
  findPullRequest(): Promise<number | undefined>;
  /** Only the pipeline's own. Anyone can write a comment that looks like one of those. */
  commentsOn(pullRequest: number): Promise<Comment[]>;
  saveComment(pullRequest: number, body: string, id?: number): Promise<unknown>;
}

/** Resolves to the reply's JSON. The body goes through standard input, so none of it can become an argument. */
async function callApi<T>(tool: string, url: string, method = "GET", body?: string): Promise<T> {
  const input = body === undefined ? [] : ["--header", "Content-Type: application/json", "--input", "-"];
  const call = promisify(execFile)(tool, ["api", "--method", method, ...input, url], {
    timeout: TIMEOUT_MS,
    maxBuffer: Infinity,
  });
  call.child.stdin?.on("error", () => undefined).end(body === undefined ? "" : JSON.stringify({ body }));
  try {
    return JSON.parse((await call).stdout) as T;
  } catch (error) {
    const said = redactReply((error as { stderr?: string }).stderr ?? "", []).trim();
    throw new ElementError(
      `Cannot comment on the pull request: ${said || errorCode(error)}. Check that \`${tool}\` is installed, and that the job's token may comment.`,
    );
  }
}

const PAGE_SIZE = 100;

async function allPages<T>(tool: string, url: string, page = 1): Promise<T[]> {
  const items = await callApi<T[]>(tool, `${url}?per_page=${PAGE_SIZE}&page=${page}`);
  return items.length < PAGE_SIZE ? items : [...items, ...(await allPages<T>(tool, url, page + 1))];
}

interface GitHubEvent {
  pull_request?: { number: number; head?: { repo?: { full_name: string } } };
}

function gitHub(variable: (name: string) => string): Service {
  const repository = variable("GITHUB_REPOSITORY");
  const api = `${variable("GITHUB_API_URL")}/repos/${repository}`;
  const { pull_request: own } = JSON.parse(readFileSync(variable("GITHUB_EVENT_PATH"), "utf8")) as GitHubEvent;
  return {
    url: `${variable("GITHUB_SERVER_URL")}/${repository}/actions/runs/${variable("GITHUB_RUN_ID")}`,
    saveSummary(markdown) {
      appendFileSync(variable("GITHUB_STEP_SUMMARY"), markdown);
    },
    whyNoComments: own && own.head?.repo?.full_name !== repository ? "the pull request comes from a fork" : undefined,
    async findPullRequest() {
      if (own) return own.number;
      const all = await callApi<{ number: number; merged_at?: string }[]>(
        "gh",
        `${api}/commits/${variable("GITHUB_SHA")}/pulls`,
      );
      return all.find((each) => each.merged_at)?.number;
    },
    async commentsOn(number) {
      const all = await allPages<Comment & { user?: { login: string } }>("gh", `${api}/issues/${number}/comments`);
      return all.filter(({ user }) => user?.login === "github-actions[bot]");
    },
    saveComment: (number, body, id) =>
      id === undefined
        ? callApi("gh", `${api}/issues/${number}/comments`, "POST", body)
        : callApi("gh", `${api}/issues/comments/${id}`, "PATCH", body),
  };
}

function gitLab(variable: (name: string) => string): Service {
  const api = `${variable("CI_API_V4_URL")}/projects/${variable("CI_PROJECT_ID")}`;
  const notes = (number: number): string => `${api}/merge_requests/${number}/notes`;
  return {
    url: variable("CI_JOB_URL"),
    saveSummary(markdown) {
      writeFileSync("review.md", markdown);
    },
    whyNoComments: variable("GITLAB_TOKEN") === "" ? "the job has no GITLAB_TOKEN" : undefined,
    async findPullRequest() {
      if (variable("CI_MERGE_REQUEST_IID") !== "") return Number(variable("CI_MERGE_REQUEST_IID"));
      const url = `${api}/repository/commits/${variable("CI_COMMIT_SHA")}/merge_requests`;
      return (await callApi<{ iid: number; state: string }[]>("glab", url)).find(({ state }) => state === "merged")
        ?.iid;
    },
    async commentsOn(number) {
      const self = await callApi<{ id: number }>("glab", `${variable("CI_API_V4_URL")}/user`);
      const all = await allPages<Comment & { author: { id: number } }>("glab", notes(number));
      return all.filter(({ author }) => author.id === self.id);
    },
    saveComment: (number, body, id) =>
      id === undefined
        ? callApi("glab", notes(number), "POST", body)
        : callApi("glab", `${notes(number)}/${id}`, "PUT", body),
  };
}

/** There is none if a person has started the command. */
export function findService(): Service | undefined {
  const variable = (name: string): string => process.env[name] ?? "";
  if (variable("GITHUB_ACTIONS") === "true") return gitHub(variable);
  return variable("CI_PROJECT_ID") === "" ? undefined : gitLab(variable);
}
