// An apply plans each change again with the values that it now knows, and that second plan must fit the first.
import type { Stored } from "../../lifecycle/stored";
import type { ResourceType } from "../../schema/definition";
import { hasUnknown } from "../../util/json";
import { layoutOf } from "./attributes";
import type { TerraformCall } from "./call";
import { fromWire, type Row } from "./values";

/** The names of the arguments that are unknown, wholly or in part. */
export const unknownArguments = (definition: ResourceType, config: Row): string[] =>
  layoutOf(definition).inputs.flatMap(({ name, type }) => (hasUnknown(fromWire(config[name], type)) ? name : []));

/**
 * The arguments that must stay as the configuration has them, even if state has the same in another form. Those are the ones
 * that the first plan did not wholly know, because it has fixed their types and their known parts.
 */
export function argumentsToEcho(call: TerraformCall, stored: Stored, changesSomething: boolean): string[] {
  const { cli, guard, refreshed, hasUnknownSettings } = call.operation;
  // Only the first plan follows a refresh.
  if (refreshed.has(call.key)) return [];
  const first = guard.firstClaimOf(call, stored);
  if (first) return first.unknownArguments ?? [];
  // The first plan's claim may be out of reach. A second plan that changes nothing then shows that something was unknown.
  const isSecond = cli?.command.name !== "plan" && cli?.command.refreshes && !hasUnknownSettings;
  return isSecond && !changesSomething ? layoutOf(call.definition).inputs.map(({ name }) => name) : [];
}
