import { type Entry, ofType } from "../journal";
import type { Run } from "../run";
import { withSensitive } from "./sensitive";

const NO_ACCOUNT =
  "Terraform ran where the review could not ask it for its steps. Review `terraform` or `tofu` itself, or have the script call it by that name, from the PATH that it is given.";

/** `entries` are those of one run of the CLI. A command such as `validate` has nothing to review, and gives no run. */
export function terraformRun(entries: Entry[]): Run[] {
  const [exit] = ofType(entries, "exit");
  const keys = new Set(exit?.account?.steps.map(({ key }) => key));
  const run = {
    engine: "terraform",
    entries: withSensitive(entries, exit?.sensitive, keys),
    hasFailed: exit?.hasFailed ?? false,
    errors: exit?.errors ?? [],
  } as const;
  if (exit?.account) return [{ ...run, ...exit.account }];
  if (!entries.some((entry) => "stepKey" in entry)) return [];
  return [{ ...run, stateId: "", isApply: false, steps: [], problems: [NO_ACCOUNT] }];
}
