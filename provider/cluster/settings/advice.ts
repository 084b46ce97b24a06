// What errors tell the user to do, which depends on where a setting came from.
import { quote, shellQuote } from "../../util/quote";
import type { Sources, Target } from "./sources";

export function passwordAdvice(origin: string): string {
  const source = `The password came from ${origin}.`;
  if (origin.startsWith("element:") || origin.startsWith("the provider's")) {
    return `${source} If you changed that setting since the last \`pulumi up\`, add --run-program. Without it, refresh and destroy use the settings that the last \`pulumi up\` saved.`;
  }
  if (origin.startsWith("connection")) {
    return `${source} Refresh and delete use the connection that is in the stack's state. To store a new one, run \`pulumi up\` without --refresh.`;
  }
  return source;
}

export function trustAdvice({ cluster, connection }: Target, { kind }: Sources, fingerprint: string): string {
  if (kind === "flags") return "pass --fingerprint with that value, or pass its CA with --ca-certificate";
  if (connection != null) return "set connection.fingerprint to it, or set connection.caCertificate to its CA";
  const rest = "or give its CA as caCertificate. Then add --run-program to a refresh or a destroy";
  if (kind === "provider") return `give that value to the provider as fingerprint, ${rest}`;
  const setting =
    typeof cluster === "string"
      ? `--path ${shellQuote(`element:clusters[${quote(cluster)}].fingerprint`)}`
      : "element:fingerprint";
  return `run \`pulumi config set ${setting} ${fingerprint}\`, ${rest}`;
}

/** How to move a stack to the cluster that a variable names. Settings that are written down show the intent. */
export function moveAdvice({ kind }: Sources, address: string): string {
  const setting =
    kind === "provider"
      ? "give the provider that endpoint"
      : `run \`pulumi config set element:endpoint ${shellQuote(address)}\``;
  return `To move to that cluster on purpose, ${setting}, and then run \`pulumi up --refresh --run-program\`.`;
}
