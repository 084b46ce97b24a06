import childProcess from "node:child_process";
import { randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { createServer } from "node:net";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { parseCommand } from "../../provider/hosts/terraform/guard/cliCommand";
import { SOURCE } from "../../provider/hosts/terraform/names";
import { describeMethod } from "../../provider/hosts/terraform/protocol";
import { providerService } from "../../provider/hosts/terraform/service";
import { exec } from "./processes";
import { TerraformProject } from "./terraformProject";

/** What the provider would find out about the CLI that has started it. */
const describeCli = (args, env) => ({
  pid: process.pid,
  id: randomUUID(),
  command: parseCommand(args, env),
  temporaryFolder: env.TMPDIR,
});

/** While `work` runs, a provider finds these variables, and takes this process for one that has just started. */
async function asProviderProcess(env, work) {
  const variables = jest.replaceProperty(process, "env", { ...process.env, ...env });
  const uptime = jest.spyOn(process, "uptime").mockReturnValue(0);
  // The provider leaves a shell behind to remove its claims once the CLI has ended. Here the test removes the folder.
  const spawn = jest
    .spyOn(childProcess, "spawn")
    .mockImplementation(() => Object.assign(new EventEmitter(), { unref() {} }));
  try {
    return await work();
  } finally {
    variables.restore();
    uptime.mockRestore();
    spawn.mockRestore();
  }
}

/** Serves a new provider on one connection, until that ends. */
function serveProvider(socket, cli) {
  const service = providerService(cli);
  const server = new Server({ "grpc.enable_channelz": 0 });
  for (const [name, answer] of Object.entries(service)) {
    const handle = async ({ request }, reply) => reply(null, await answer(request));
    server.addService({ [name]: describeMethod("tfplugin6.Provider", name) }, { [name]: handle });
  }
  server.createConnectionInjector(ServerCredentials.createInsecure()).injectConnection(socket);
  socket.on("close", () => {
    service.StopProvider({});
    server.forceShutdown();
  });
}

/**
 * A real CLI that attaches to the provider in the test's own process, as it does in the acceptance tests of providers
 * written in Go. Starting the provider's processes would take most of each command's time. The CLI opens a connection
 * wherever it would start a process, and each connection gets a new provider.
 */
export class AttachedProject extends TerraformProject {
  async exec(args) {
    const cli = describeCli(args, this.env);
    const listener = createServer({ noDelay: true }, (socket) => serveProvider(socket, cli));
    await once(listener.listen(0, "127.0.0.1"), "listening");
    const address = { Network: "tcp", String: `127.0.0.1:${listener.address().port}` };
    const provider = { Protocol: "grpc", ProtocolVersion: 6, Pid: process.pid, Test: true, Addr: address };
    const env = { ...this.env, TF_REATTACH_PROVIDERS: JSON.stringify({ [SOURCE]: provider }) };
    try {
      return await asProviderProcess(this.env, () => exec(this.cli, args, { cwd: this.folder, env }));
    } finally {
      listener.close();
    }
  }
}
