// The CLI's numbers have any length. One that a JavaScript number rounds to a round figure, as it does 10^18 + 1, would pass
// the resource's own rule, which sees only the result.
import { failure, type Failure } from "../../schema/validate";
import { ROUNDED_INTEGER } from "../../schema/fields";
import { layoutOf } from "./attributes";
import type { TerraformCall } from "./call";
import { fromWire, type Type } from "./values";

const inDigits = (number: number): string => number.toLocaleString("en", { useGrouping: false });

/** The digits of each integer in a value that would reach the cluster with others. */
function roundedIn(value: unknown, type: Type): string[] {
  const found: string[] = [];
  fromWire(value, type, (number) => {
    const digits = String(number);
    if (/^-?\d+$/.test(digits) && digits !== inDigits(Number(number))) found.push(digits);
    return Number(number);
  });
  return found;
}

/** State has the number as it was rounded if the cluster has it already, and the provider then leaves it as it is there. */
export function roundedIntegers({ definition, operation, config, prior = {} }: TerraformCall): Failure[] {
  return layoutOf(definition).inputs.flatMap(({ name, type, field }) => {
    const known: number[] = [];
    fromWire(prior[name], type, (number) => known.push(Number(number)));
    if (roundedIn(config[name], type).every((digits) => known.includes(Number(digits)))) return [];
    return failure(operation.wording, field.name, ROUNDED_INTEGER);
  });
}
