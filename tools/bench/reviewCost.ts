// What `review` adds to a drift check: the same command with it and without, in turns.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { CLI } from "../paths";
import { configFor, scratchStack } from "../scratchStack";
import { inTerminal, type Terminal } from "../servedProgram";
import { terraformCli } from "../terraformCli";
import { median, printTable, seconds } from "./measure";
import { startRemoteSimulator } from "./remoteSimulator";
import { CONTENDERS } from "./underEngine";
import { scratchWorkspace } from "./underTerraform";
import { admins, type Host, HOSTS, TERRAFORM_CLIS } from "./workload";

const SIZE = 100;
const REVIEW = [process.execPath, CLI, "review", "--"];

type Row = [bare: number, reviewed: number, ratio: number];

async function compare(command: string[], { cwd, env }: Terminal, rounds: number): Promise<Row> {
  // Extra roots would slow the start of every Node process, and the simulator's certificate is pinned.
  const options = { cwd, env: { ...process.env, ...env, NODE_EXTRA_CA_CERTS: "" }, maxBuffer: Infinity };
  const time = ([file = "", ...args]: string[]): Promise<number> =>
    seconds(() => promisify(execFile)(file, args, options));
  const pairs: { bare: number; reviewed: number }[] = [];
  for (let round = 0; round < rounds; round++) {
    const before = round % 2 === 0 ? await time(command) : undefined;
    const reviewed = await time([...REVIEW, ...command]);
    pairs.push({ bare: before ?? (await time(command)), reviewed });
  }
  return [
    median(pairs.map(({ bare }) => bare)),
    median(pairs.map(({ reviewed }) => reviewed)),
    median(pairs.map(({ bare, reviewed }) => reviewed / bare)),
  ];
}

async function underPulumi(host: Host, rounds: number): Promise<Row> {
  const simulator = await startRemoteSimulator();
  const { stack, writeConfig, remove } = await scratchStack("bench", () => {
    for (const args of admins(SIZE)) CONTENDERS[host](args);
  });
  try {
    writeConfig(configFor(simulator));
    await stack.up();
    return await inTerminal(stack, (terminal) =>
      compare(["pulumi", "preview", "--refresh", "--expect-no-changes"], terminal, rounds),
    );
  } finally {
    remove();
    await simulator.stop();
  }
}

async function underTerraform(cli: (typeof TERRAFORM_CLIS)[number], rounds: number): Promise<Row> {
  const simulator = await startRemoteSimulator();
  const { folder, env, run, remove } = await scratchWorkspace(cli, SIZE, simulator);
  try {
    await run("up");
    return await compare([terraformCli(cli), "plan", "-detailed-exitcode"], { cwd: folder, env }, rounds);
  } finally {
    remove();
    await simulator.stop();
  }
}

export async function measureReview(rounds: number): Promise<void> {
  const rows: string[][] = [];
  const add = (name: string, row: Row): number => rows.push([name, ...row.map((value) => value.toFixed(2))]);
  for (const host of HOSTS) add(host, await underPulumi(host, rounds));
  for (const cli of TERRAFORM_CLIS) add(cli, await underTerraform(cli, rounds));
  printTable([`A drift check of ${SIZE} admins`, "Alone (s)", "Under review (s)", "Ratio"], rows);
}
