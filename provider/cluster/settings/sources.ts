import { connectionSchema, type SettingName } from "../../client/connection";
import type { Wording } from "../../client/wording";

export type { Target } from "../../client/wording";

/** Where settings come from: what the host or a command's flags give, and then the environment. */
export interface Sources {
  get(name: SettingName | "clusters"): unknown;
  env: Record<string, string | undefined>;
  wording: Wording;
  /** The name of the provider that has these settings, if the user gave it one. */
  provider?: string;
  /** The error to give if the host has a key that looks like a misspelt setting. */
  misspeltKey?: string;
}

/** The names of the inputs in a `Target`. */
export const TARGET = ["cluster", "connection"];

export const SETTING_NAMES = connectionSchema.keyof().options;

export const variablesOf = (name: SettingName): string[] => connectionSchema.shape[name].meta()?.variables ?? [];

export const isPassword = (name: string): boolean => name === "password" || name === "previousPassword";

/** The origin of a password that a command asks for. It is not a place where one could be set. */
export const PASSWORD_PROMPT = "the prompt";
