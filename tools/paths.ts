import { homedir } from "node:os";
import { dirname, join } from "node:path";

/** The checkout. */
export const ROOT = dirname(require.resolve("pulumi-netapp-element/package.json"));

/** The built command line. */
export const CLI = join(ROOT, "dist", "cli", "main.js");

/** Where slow things are kept between runs, outside both the checkout and the user's Pulumi home. */
export const CACHE = join(
  [process.env.XDG_CACHE_HOME].find(Boolean) ?? join(homedir(), ".cache"),
  "pulumi-netapp-element",
);
