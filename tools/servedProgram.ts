// Lets the bare Pulumi CLI run an inline program, by serving that as the Automation API does for the CLIs that it starts itself.
import { delimiter, dirname } from "node:path";
import { promisify } from "node:util";
import { Server, ServerCredentials, type UntypedServiceImplementation } from "@grpc/grpc-js";
import type { PulumiFn, Stack } from "@pulumi/pulumi/automation";
import * as automationServer from "@pulumi/pulumi/automation/server";
import { LanguageRuntimeService } from "@pulumi/pulumi/proto/language_grpc_pb";

/** Pulumi leaves this class out of its declarations. */
const { LanguageServer } = automationServer as unknown as {
  LanguageServer: new (program: PulumiFn) => UntypedServiceImplementation;
};

export interface Terminal {
  cwd: string;
  /** With these variables, `pulumi` is on the PATH, and works on the stack with its program. */
  env: Record<string, string>;
}

/** Serves a program while `work` runs. With the variables that it is given, the CLI runs that program. */
export async function whileServed<T>(program: PulumiFn, work: (env: Terminal["env"]) => Promise<T>): Promise<T> {
  const server = new Server();
  server.addService(LanguageRuntimeService, new LanguageServer(program));
  const port = await promisify(server.bindAsync.bind(server))("127.0.0.1:0", ServerCredentials.createInsecure());
  try {
    return await work({ PULUMI_OPTION_CLIENT: `127.0.0.1:${port}` });
  } finally {
    server.forceShutdown();
  }
}

/** Serves the stack's program while `work` runs commands. */
export function inTerminal<T>(stack: Stack, work: (terminal: Terminal) => Promise<T>): Promise<T> {
  const { workDir, envVars, pulumiCommand, program = () => Promise.resolve() } = stack.workspace;
  const env = {
    ...envVars,
    PATH: [dirname(pulumiCommand.command), envVars.PATH ?? process.env.PATH]
      .filter((folder) => folder !== ".")
      .join(delimiter),
    PULUMI_STACK: stack.name,
  };
  return whileServed(program, (served) => work({ cwd: workDir, env: { ...env, ...served } }));
}
