// `npm run generate` writes what follows from the fields' declarations: the SDK's classes, each host's schema, the
// manual's tables and Terraform's reference. With `--check` it writes nothing, and fails if any of them is out of date.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { format, resolveConfig } from "prettier";
import { packageSchema } from "../../provider/hosts/pulumi/plugin/schema";
import { providerSchema } from "../../provider/hosts/terraform/schema";
import { ROOT } from "../paths";
import { sdkFiles } from "./sdk";
import { withTables } from "./tables";
import { terraformPages } from "./terraformPages";

const read = (path: string): string => (existsSync(join(ROOT, path)) ? readFileSync(join(ROOT, path), "utf8") : "");

async function main(onlyCheck: boolean): Promise<void> {
  const pages = ["docs/guides", "docs/reference"].flatMap((folder) =>
    readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`),
  );
  const files = {
    ...sdkFiles(),
    ...terraformPages(),
    "api/schema.json": JSON.stringify(packageSchema(), undefined, 2),
    "api/terraform-schema.json": JSON.stringify(
      providerSchema((type) => type),
      undefined,
      2,
    ),
    ...withTables(Object.fromEntries(pages.map((path) => [path, read(path)]))),
  };
  for (const [path, text] of Object.entries(files)) {
    const filepath = join(ROOT, path);
    const formatted = await format(text, { ...(await resolveConfig(filepath)), filepath });
    if (formatted === read(path)) continue;
    if (onlyCheck) {
      console.error(`${path} is out of date. Run \`npm run generate\`.`);
      process.exitCode = 1;
    } else {
      mkdirSync(dirname(filepath), { recursive: true });
      writeFileSync(filepath, formatted);
      console.error(`Wrote ${path}.`);
    }
  }
}

main(process.argv.includes("--check")).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
