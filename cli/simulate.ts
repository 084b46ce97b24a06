import { callByHand, ElementError, Inspector, isJsonObject, quote, tryParseJson } from "../provider/inspect";
import { startSimulator } from "../simulator";
import { type Command, print, tell, UsageError } from "./command";
import { readReport } from "./report";

async function changeByHand(user: string, [method, json = "{}"]: string[]): Promise<void> {
  const params = tryParseJson(json);
  if (method === undefined || !isJsonObject(params)) {
    throw new UsageError(
      `--as needs a method, and takes its parameters as one JSON object: SetLoginBanner '{"enabled": false}'.`,
    );
  }
  await callByHand(new Inspector({}, process.env, tell), { user, method, params });
  print(`${quote(user)} has called ${method}.`);
}

export const simulate: Command = {
  usage: "simulate [method] [json]",
  summary: "Run a simulated cluster on loopback, and print the settings that reach it.",
  flags: {
    port: { value: "<n>", help: "The port to listen on. Default: any free port." },
    quirks: { value: "<file>", help: "Behave as the cluster in a report of `doctor --probe --json` does." },
    as: {
      value: "<user>",
      help: "Start nothing. Call the method as this user, on the simulator that ELEMENTSW_* names.",
    },
  },
  notes: "The cluster starts with one admin, a new password and a new certificate. It runs until you stop the command.",
  maxArguments: 2,

  async run(flags, args) {
    if (typeof flags.as === "string") return changeByHand(flags.as, args);
    if (args.length > 0) throw new UsageError("A method needs --as, with the user who is to call it.");
    const port = Number(flags.port ?? 0);
    if (!Number.isInteger(port) || port < 0 || port > 65535) throw new UsageError("--port must be from 0 to 65535.");
    const report = typeof flags.quirks === "string" ? readReport(flags.quirks) : {};
    const simulator = await startSimulator({ ...report, port }).catch((error: unknown) => {
      const { code = "unknown error" } = error as NodeJS.ErrnoException;
      throw new ElementError(`Cannot listen on port ${port} (${code}). Choose another, or leave --port out.`);
    });
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => void simulator.stop());
    print(
      [
        `export ELEMENTSW_SERVER=${simulator.endpoint}`,
        `export ELEMENTSW_USERNAME=${simulator.username}`,
        `export ELEMENTSW_PASSWORD=${simulator.password}`,
        `export ELEMENTSW_FINGERPRINT=${simulator.fingerprint}`,
      ].join("\n"),
    );
    tell("\nThe simulator is running. Paste those lines into another shell. Press Ctrl-C here to stop it.");
  },
};
