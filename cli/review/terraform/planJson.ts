// The members of the CLI's documented format for a plan that a review reads.
import { isJsonObject, type Props } from "../../../provider/util/json";

export interface Resource {
  address: string;
  mode: string;
  type: string;
  provider_name: string;
}

export interface ResourceChange extends Resource {
  change: {
    actions: string[];
    before: Props | null;
    after: Props | null;
    after_unknown?: Props;
    before_sensitive?: unknown;
    after_sensitive?: unknown;
    importing?: object;
  };
}

export interface StateModule {
  resources?: (Resource & { values: Props; sensitive_values?: unknown })[];
  child_modules?: StateModule[];
}

export interface PlanJson {
  format_version?: string;
  errored?: boolean;
  resource_changes?: ResourceChange[];
  prior_state?: { values?: { root_module?: StateModule } };
  variables?: Record<string, { value: unknown }>;
  configuration?: { root_module?: { variables?: Partial<Record<string, { sensitive?: boolean }>> } };
}

export const isOurs = ({ mode, provider_name: provider }: Resource): boolean =>
  mode === "managed" && provider.endsWith("/element");

const hasMark = (marks: unknown): boolean =>
  marks === true || (typeof marks === "object" && marks !== null && Object.values(marks).some(hasMark));

/** `marks` has the shape of a row, with `true` in the place of each sensitive value. */
export const sensitiveFields = (marks: unknown): string[] =>
  isJsonObject(marks) ? Object.keys(marks).filter((name) => hasMark(marks[name])) : [];

/** What is sensitive in one row. It has no password. */
export interface Sensitive {
  /** The key of the row's step or, if that is not known yet, the start of that key. */
  key: string;
  address: string;
  fields: string[];
  /** The sensitive entries of its lists. They are absent if only the apply will tell them. */
  names?: string[];
}
