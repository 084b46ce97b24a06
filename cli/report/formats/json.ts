import type { Report } from "../model";

/** What `JSON.stringify` gives with two spaces of indentation, one cluster at a time. */
export function* jsonReport({ clusters, ...top }: Report): Generator<string> {
  yield `${JSON.stringify(top, undefined, 2).replace(/\n}$/, "")},\n  "clusters": [`;
  for (const [index, cluster] of clusters.entries()) {
    yield `${index === 0 ? "" : ","}\n${JSON.stringify(cluster, undefined, 2)}`.replaceAll("\n", "\n    ");
  }
  yield "\n  ]\n}\n";
}
