import { clusterInWords } from "../../provider/cluster/change";
import { inPlainText } from "../../provider/cluster/words";
import { escapeInvisible } from "../../provider/util/quote";
import { textOf } from "./change";
import { type ChangeLine, outlineOf, paragraphs } from "./lines";
import { asMarkdown } from "./markdown";
import type { Review } from "./review";

const textLine = ({ severity, origin, clusters, words }: ChangeLine): string =>
  escapeInvisible(
    `${severity.padEnd(8)}${origin.padEnd(7)}${clusters.map(clusterInWords).join(", ")}: ${inPlainText(words)}`,
  );

function asText(review: Review): string {
  const { verdict, problems, sections } = outlineOf(review);
  return paragraphs(
    [verdict, ...problems.map((problem) => `  ${problem}`)],
    ...sections.map(({ heading, lines }) => [...(heading === undefined ? [] : [heading]), ...lines.map(textLine)]),
    review.advice.map(({ cluster, words }) => escapeInvisible(`${clusterInWords(cluster)}: ${inPlainText(words)}`)),
  );
}

/** This is a stored format. */
function asJson({ changes, problems, exitCode }: Review): string {
  const listed = changes.map((change) => {
    const { origin, severity, cluster, account, actor, ip, time, eventId, undoneBy, accepted } = change;
    const outcome = origin === "plan" || change.outcome === "done" ? change.outcome : undefined;
    const known = change.known === true ? true : undefined;
    return {
      origin,
      severity,
      cluster,
      text: textOf(change),
      account,
      actor,
      ip,
      time,
      eventId,
      undoneBy,
      outcome,
      known,
      accepted,
    };
  });
  const json = JSON.stringify(
    { version: 1, complete: problems.length === 0, exitCode, problems, changes: listed },
    undefined,
    2,
  );
  return `${json.split("\n").map(escapeInvisible).join("\n")}\n`;
}

export const FORMATS = { text: asText, markdown: asMarkdown, json: asJson };
