export const CUSTOM_TIMEOUTS_WARNING =
  "the customTimeouts option has no effect. The settings timeoutSeconds and retrySeconds limit how long the provider waits.";
