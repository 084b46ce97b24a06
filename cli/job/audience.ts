// Those who hear of a job's result: its summary, the pull request and the webhook. One that cannot be reached keeps nothing from
// the others, and fails the job.
import { ElementError } from "../../provider/client/errors";
import { PROGRAM_NAME } from "../command";
import { printToStderr, writeToStandardOutput } from "../io/standardOutput";
import { FORMATS } from "../review/formats";
import type { Review } from "../review/review";
import { findService } from "./services";
import { notify } from "./webhook";

const TITLES = { preview: "What this changes in who can log in", up: "What the merge has done" };

export class Audience {
  hasFailed = false;
  private readonly service = findService();

  constructor(private readonly job: string) {}

  summarize(review: Review): void {
    writeToStandardOutput(FORMATS.text(review));
    this.service?.saveSummary(FORMATS.markdown(review));
  }

  /** Keeps one comment of this kind on the pull request. */
  async comment(kind: keyof typeof TITLES, markdown: string): Promise<void> {
    const { service } = this;
    if (!service) return;
    if (service.whyNoComments !== undefined) {
      printToStderr(`The review is only in the job's summary, because ${service.whyNoComments}.`);
      return;
    }
    const mark = `<!-- ${PROGRAM_NAME} ${kind} -->`;
    await this.attempt(async () => {
      const number = await service.findPullRequest();
      if (number === undefined) return;
      const earlier = (await service.commentsOn(number)).find(({ body }) => body.startsWith(mark));
      await service.saveComment(
        number,
        `${mark}\n## ${TITLES[kind]}\n\n${markdown}\n[The job](${service.url})\n`,
        earlier?.id,
      );
    });
  }

  /** Resolves to whether the message is with the webhook, or there is none. */
  alert(text: string): Promise<boolean> {
    const heading = `The storage job ${this.job} needs attention. ${this.service?.url ?? ""}`.trim();
    return this.attempt(() => notify(heading, text));
  }

  private async attempt(work: () => Promise<void>): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (error) {
      if (!(error instanceof ElementError)) throw error;
      printToStderr(`error: ${error.message}`);
      this.hasFailed = true;
      return false;
    }
  }
}
