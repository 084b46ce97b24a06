// Bundles each host and the command line into one file, so that they start quickly and their libraries need not be
// installed. The build runs this.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build, type BuildOptions } from "esbuild";
import { CLI, ROOT } from "./paths";

/** Bundles one entry of the checkout. Resolves to the paths of the files that went in. */
export async function bundle(
  entry: string,
  outfile: string,
  { minify = false, external = [] }: Pick<BuildOptions, "minify" | "external"> = {},
): Promise<string[]> {
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: "node",
    target: "node20",
    minifyWhitespace: true,
    minifySyntax: true,
    minifyIdentifiers: minify,
    lineLimit: 200,
    legalComments: "none",
    metafile: true,
    external,
    // A bundle then loads another with `require`, which is quicker than starting the loader of ES modules.
    supported: { "dynamic-import": false },
  });
  return Object.keys(metafile.inputs);
}

/**
 * Writes `start.cjs`, which a launcher runs. It checks Node's version and then loads the bundle. It is a file of its own,
 * because an old Node cannot even parse the bundle. `stream` is the output that the engine shows if a provider does not start.
 */
async function writeStartScript(folder: string, bundleName: string, stream: "stdout" | "stderr"): Promise<void> {
  const contents = `
    import { whyNodeIsTooOld } from "./provider/util/nodeVersion";
    const problem = whyNodeIsTooOld();
    if (problem === undefined) {
      require("./${bundleName}");
    } else {
      process.${stream}.write(problem + "\\n");
      process.exitCode = 1;
    }`;
  await build({
    absWorkingDir: ROOT,
    stdin: { contents, resolveDir: ROOT },
    outfile: join(folder, "start.cjs"),
    bundle: true,
    external: [`./${bundleName}`],
    platform: "node",
    target: "node8",
  });
}

/** The licence of each package whose code is in the bundle. */
function licences(inputs: string[], introduction: string): string {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const sections = [...folders].sort().map((folder) => {
    const read = (file: string): string => readFileSync(join(ROOT, folder, file), "utf8");
    const { name, version, license } = JSON.parse(read("package.json")) as Record<string, string>;
    const texts = readdirSync(join(ROOT, folder))
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map(read);
    return [[name, version, `(${license ?? "see below"})`].join(" "), ...texts].join("\n\n");
  });
  return [introduction, ...sections].join(`\n\n${"-".repeat(80)}\n\n`);
}

function writeLicences(folder: string, inputs: string[], introduction: string): void {
  writeFileSync(join(folder, "LICENSE"), readFileSync(join(ROOT, "LICENSE")));
  writeFileSync(join(folder, "THIRD-PARTY-LICENSES"), licences(inputs, introduction));
}

/** A lock file holds a hash of this folder, so nothing in it may depend on where or when it was built. */
export async function bundleTerraform(folder: string): Promise<void> {
  // The CLI starts the provider several times in a run, and each start reads the whole file.
  const inputs = await bundle("provider/hosts/terraform/main.ts", join(folder, "provider.cjs"), {
    minify: true,
  });
  await writeStartScript(folder, "provider.cjs", "stdout");
  writeLicences(folder, inputs, "The provider holds code from these packages.");
}

async function main(): Promise<void> {
  const folder = join(ROOT, "dist", "plugin");
  const inputs = await bundle("provider/hosts/pulumi/plugin/main.ts", join(folder, "plugin.cjs"));
  await writeStartScript(folder, "plugin.cjs", "stderr");
  const dynamic = "provider/hosts/pulumi/dynamic";
  await bundle(`${dynamic}/entry.ts`, join(ROOT, "dist", dynamic, "entry.bundle.js"));
  // Only `review` needs gRPC, which would slow the start of every command.
  inputs.push(...(await bundle("cli/main.ts", CLI, { external: ["./engineEvents.js"] })));
  inputs.push(...(await bundle("cli/review/engineEvents.ts", join(dirname(CLI), "engineEvents.js"))));
  writeLicences(folder, inputs, "The plugin, the dynamic host and the command line hold code from these packages.");
  await bundleTerraform(join(ROOT, "dist", "terraform"));
}

if (require.main === module) void main();
