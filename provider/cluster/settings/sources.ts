import { connectionSchema, type SettingName } from "../../client/connection";

/** Where settings come from: stack config, an explicit provider or a command's flags, and then the environment. */
export interface Sources {
  kind: "config" | "provider" | "flags";
  /** The name of the explicit provider, if the settings are one's. */
  provider?: string;
  get(name: SettingName | "clusters"): unknown;
  env: Record<string, string | undefined>;
  /** All keys of the stack's config, with their namespaces, so that a misspelt one can be refused. */
  keys?: string[];
  /** The project's name, which is the namespace of the program's own config. */
  project?: string;
}

/** The inputs by which a resource or a lookup picks its cluster. */
export interface Target {
  cluster?: unknown;
  connection?: unknown;
}

/** The names of those inputs. */
export const TARGET = ["cluster", "connection"];

export const SETTING_NAMES = connectionSchema.keyof().options;

export const variablesOf = (name: SettingName): string[] => connectionSchema.shape[name].meta()?.variables ?? [];

export const flagOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export const PASSWORD_PROMPT = "the prompt";

/** What a user calls a setting that these sources give. */
export function settingLabel({ kind }: Sources, name: SettingName | "clusters"): string {
  if (kind === "config") return `element:${name}`;
  if (kind === "provider") return `the provider's ${name}`;
  return name === "password" ? PASSWORD_PROMPT : `--${flagOf(name)}`;
}
