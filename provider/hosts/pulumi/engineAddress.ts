/** The address of the engine's own gRPC server. The engine gives it to a provider process as the last argument. */
export const engineAddress = (): string | undefined =>
  process.argv.slice(2).findLast((arg) => /^[^-].*:\d+$/.test(arg));
