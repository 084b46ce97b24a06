// Each project of the jest configurations sets these globals. A test that is in none of them gets the defaults.

/** Which host serves the resources of the running test: "dynamic", "plugin" or "terraform". */
export const HOST = globalThis.TEST_HOST ?? "dynamic";

/** Whether a story meets a real engine, and not the quick imitation of Pulumi's. */
export const IS_REAL_ENGINE = globalThis.TEST_REAL_ENGINE ?? false;

/** Whether `npm test` runs this story on the same host too. The slow run then leaves some repeats to the quick one. */
export const IS_ALSO_RUN_QUICKLY = IS_REAL_ENGINE && HOST !== "terraform";
