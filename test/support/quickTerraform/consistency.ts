// The CLI's checks on what a provider plans and returns. It reports a failure as a bug in the provider.
import { CliError } from "./diagnostics";
import { schemaOf } from "./provider";
import { isSame, UNKNOWN } from "./values";

function demandOfEach(address, summary, holds) {
  const wrong = Object.values(schemaOf(address)).filter((attribute) => !holds(attribute));
  if (wrong.length === 0) return;
  throw new CliError(summary, `This is a bug in the provider: ${wrong.map(({ name }) => name).join(", ")}.`);
}

/** A plan gives an argument the configuration's value or the prior one. It may fill in only a computed attribute. */
export function checkPlan(address, prior, config, planned) {
  demandOfEach(address, "Provider produced invalid plan", ({ name, computed, writeOnly }) => {
    if (writeOnly) return planned[name] === null;
    if (config[name] === null) return computed || planned[name] === null;
    return isSame(planned[name], config[name]) || (planned[name] !== null && isSame(planned[name], prior?.[name]));
  });
}

const fits = (planned, actual) => planned === UNKNOWN || isSame(planned, actual);

/** The plan that an apply makes again may differ from the first only in what that one did not know. */
export function checkSecondPlan(address, first, second) {
  demandOfEach(address, "Provider produced inconsistent final plan", ({ name }) => fits(first[name], second[name]));
}

export function checkResult(address, planned, result) {
  demandOfEach(
    address,
    "Provider produced inconsistent result after apply",
    ({ name }) => result !== null && fits(planned[name], result[name]),
  );
}

/** What goes into state is wholly known, and has no write-only value. */
export function checkStorable(address, row) {
  demandOfEach(address, "Provider returned invalid object", ({ name, writeOnly }) =>
    writeOnly ? row[name] === null : row[name] !== UNKNOWN,
  );
}
