import { escapeCommands } from "../../../provider/util/quote";
import type { Report } from "../model";

const toJson = (value: object): string => escapeCommands(JSON.stringify(value, undefined, 2));

/** The report with two spaces of indentation, one cluster at a time. */
export function* jsonReport({ clusters, ...top }: Report): Generator<string> {
  yield `${toJson(top).replace(/\n}$/, "")},\n  "clusters": [`;
  for (const [index, cluster] of clusters.entries()) {
    yield `${index === 0 ? "" : ","}\n${toJson(cluster)}`.replaceAll("\n", "\n    ");
  }
  yield "\n  ]\n}\n";
}
