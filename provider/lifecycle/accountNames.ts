// How resources of other kinds, and a review, refer to an account. A review loads this at its start, so it must import little.
import { similarityKey } from "../cluster/admins/usernames";
import { digestName } from "./claims";

/** The kind of resource that declares a username. */
export const ACCOUNT_KIND = "ClusterAdmin";

/** The digest that all spellings of a username share. */
export const accountGroup = (username: string): string =>
  digestName(ACCOUNT_KIND, { label: similarityKey(username) }).group;
