import { ElementError } from "../../client/errors";
import { TARGET } from "../../cluster/settings/sources";
import { announceCreate } from "../../lifecycle/announce";
import { checkInputs, obstacleToCreating } from "../../lifecycle/check";
import { planCreate } from "../../lifecycle/plan";
import type { Failure } from "../../schema/validate";
import { pick, type Props, withoutUndefined } from "../../util/json";
import { escapeCommands } from "../../util/quote";
import type { PulumiCall } from "./call";
import { decodeDrift } from "./codec";
import { withIgnored } from "./ignored";
import { markDeclared, type Marked } from "./marks";

/** Validates a resource's inputs, and records that the program declares its object. `olds` are the inputs in state. */
export function check(call: PulumiCall, olds: Props | undefined, news: Props): Marked & { failures: Failure[] } {
  const { definition, operation, report } = call;
  const target = pick(news, TARGET);
  const importing = call.request.importId !== undefined;
  const { inputs, draft, failures } = checkInputs(call, news, {
    olds,
    importing,
    beforeDrift: decodeDrift(olds)?.before,
    warn: report.warn,
  });
  if (importing && !definition.find) {
    failures.push({ reason: `A ${definition.kind} has nothing to adopt. Take out ${operation.wording.importOption}.` });
  }
  const obstacle = !olds && importing ? obstacleToCreating(call, draft) : undefined;
  try {
    operation.ownership.claimExclusively(call, draft, "declare", {
      ...operation.expectedLocation(news),
      isNew: !olds && !importing,
      cannotCreate: obstacle && report.redact(obstacle),
    });
    operation.noteDeclared(target);
  } catch (error) {
    if (!(error instanceof ElementError)) throw error;
    failures.push({ reason: error.message });
  }
  if (failures.length > 0) operation.ownership.claim(call, draft, "fail");
  // No diff follows the check of a new resource.
  else if (!olds)
    announceCreate(call, withIgnored(call, planCreate(call, { ...inputs, ...target }, importing)), importing);
  return {
    ...markDeclared(call, withoutUndefined({ ...inputs, ...target }), olds),
    failures: failures.map(({ property, reason }) => ({ property, reason: escapeCommands(report.failure(reason)) })),
  };
}
