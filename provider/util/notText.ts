/** What to say of a value that must be text and is not. It does not repeat the value, which may be a password. */
export function notText({ input }: { input?: unknown }): string {
  if (typeof input !== "number" && typeof input !== "boolean") return "must be text.";
  return `must be text, but YAML and config read it as a ${typeof input}. Put it in quotes. If a YAML program takes it from config, pass it through fn::toJSON.`;
}
