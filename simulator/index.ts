/**
 * An Element cluster on loopback, for trying programs and pipelines without a real one.
 *
 * @packageDocumentation
 */
export type { Quirks } from "./quirks";
export { startSimulator } from "./start";
export type {
  Directory,
  DirectoryUser,
  Fault,
  NewSimulatedAdmin,
  SimulatedAdmin,
  SimulatedEvent,
  SimulatedIdp,
  SimulatedLdap,
  SimulatedRequest,
  SimulatedSession,
  Simulator,
  SimulatorOptions,
} from "./types";
