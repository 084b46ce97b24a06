import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { terminalEnv } from "../support/bareCli";
import { folderWith } from "../support/folder";
import { exec, ROOT } from "../support/processes";
import { withoutNpmVariables } from "../support/repository";

// The page has the reader start the simulator in a second terminal, and paste its lines into the first.
const IN_SECOND_TERMINAL = `
node_modules/.bin/pulumi-netapp-element simulate > simulator.env 2> /dev/null &
trap "kill $!" EXIT
until grep -q FINGERPRINT simulator.env; do sleep 0.2; done
. ./simulator.env
`;

test("the commands of the getting-started page work in their order", async () => {
  const page = readFileSync(join(ROOT, "docs", "guides", "getting-started.md"), "utf8");
  // A tarball spares the build that an install from git makes. That install has a test of its own.
  const packed = folderWith();
  await exec("npm", ["pack", "--pack-destination", packed], { cwd: ROOT });
  const tarball = join(packed, readdirSync(packed)[0]);
  // The blocks marked `bash` are the alternatives for a real cluster.
  const script = [...page.matchAll(/^```sh\n(.*?)^```/gms)]
    .map(([, commands]) => commands)
    .join("")
    .replace("git+file:///path/to/pulumi-netapp-element", tarball)
    .replace(/^npx pulumi-netapp-element simulate$/m, () => IN_SECOND_TERMINAL);
  const terminal = await terminalEnv();
  // `pulumi login --local` would put the state into the developer's home folder.
  const env = { ...withoutNpmVariables(), ...terminal, PULUMI_BACKEND_URL: undefined };
  const local = script.replace("pulumi login --local", `pulumi login ${terminal.PULUMI_BACKEND_URL}`);

  const { code, stdout, stderr } = await exec("sh", ["-ec", local], { cwd: folderWith(), env });
  expect({ code, stdout, stderr }).toMatchObject({ code: 0 });
  expect(stdout).toMatch(/Installed the plugin.*SHA-256.*ok +login.*2 imported.*3 unchanged.*3 created.*6 unchanged/s);
  expect(stdout.match(/warning: .*/g).filter((line) => !line.includes("as the primary admin"))).toEqual([]);
}, 900_000);
