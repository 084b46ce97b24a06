import { ClaimFiles, removeAbandonedFolders } from "../claimFiles";
import { type Cli, removeAfterCli } from "./cliProcess";

/** The files through which the processes of one run share claims. Nothing in them is removed until the CLI has ended. */
export function sharedClaims<T>(cli: Cli, phase: "plan" | "apply", warn: (text: string) => void): ClaimFiles<T> {
  return new ClaimFiles<T>(`${phase} ${cli.id}`, warn, {
    parent: cli.temporaryFolder,
    // One alias's process may end before another's starts. But under `test`, one CLI runs configuration after configuration.
    outliveProcess: cli.command.name !== "test",
    onNewFolder(folder) {
      removeAfterCli(cli, folder);
      removeAbandonedFolders(cli.temporaryFolder);
    },
  });
}
