// The variables by which a person asks for a longer run of a model, or for another one.
import { randomInt } from "node:crypto";
import { HOST } from "../support/host";

const { MODEL_SEED, MODEL_RUNS } = process.env;

export const runsOr = (usual) => Number(MODEL_RUNS ?? usual);

export function seedsOr(usual) {
  if (!MODEL_SEED) return usual;
  const seed = MODEL_SEED === "random" ? randomInt(2 ** 31) : Number(MODEL_SEED);
  if (!Number.isInteger(seed)) throw new Error('MODEL_SEED must be an integer or "random".');
  process.stderr.write(`To repeat this run of the model on ${HOST}, set MODEL_SEED=${seed}\n`);
  return [seed];
}
