// The CLI's numbers can have any length. JavaScript rounds 10^18 + 1 to 10^18, and the resource's own rule, which sees only
// the rounded number, would accept that. So this file checks the digits that the CLI has sent.
import { compareNumber, isInteger } from "lossless-json";
import { failure, type Failure } from "../../schema/validate";
import { ROUNDED_INTEGER } from "../../schema/fields";
import { layoutOf } from "./attributes";
import type { TerraformCall } from "./call";
import { fromWire, type Type } from "./values";

/** Each number in a value, as the CLI has written it. */
function numbersIn(value: unknown, type: Type): string[] {
  const found: string[] = [];
  fromWire(value, type, (number) => found.push(String(number)));
  return found;
}

const isRoundedInteger = (text: string): boolean => isInteger(text) && compareNumber(text, String(Number(text))) !== 0;

/**
 * Checks inputs that have passed their own rules, so that every number is finite. A number that state has in its rounded form
 * is allowed, because the cluster has it already and the provider leaves it as it is.
 */
export function roundedIntegers({ definition, operation, config, prior = {} }: TerraformCall): Failure[] {
  return layoutOf(definition).inputs.flatMap(({ name, type, field }) => {
    const inState = numbersIn(prior[name], type).map(Number);
    const rounded = numbersIn(config[name], type).filter(isRoundedInteger);
    if (rounded.every((text) => inState.includes(Number(text)))) return [];
    return failure(operation.wording, field.name, ROUNDED_INTEGER);
  });
}
