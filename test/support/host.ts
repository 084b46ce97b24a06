// Each project of the jest configurations sets these globals. A test that is in none of them gets the defaults.

/** Which host serves the resources of the running test: "dynamic", "plugin" or "terraform". */
export const HOST = globalThis.TEST_HOST ?? "dynamic";

/** Whether a story meets a real engine, and not its quick imitation. */
export const IS_REAL_ENGINE = globalThis.TEST_REAL_ENGINE ?? false;
