import { didYouMean, type Inspector, readInventory } from "../../provider/inspect";
import { type Command, type Flags, print, tell, UsageError } from "../command";
import { CONNECTION_FLAGS, PASSWORD_NOTE } from "../connection";
import { fleetOf } from "../fleet";
import { importFile } from "./importFile";
import { requireFreePath, writeNewFile } from "../newFile";
import { adoptingProgram } from "./typescript";

const FORMATS = ["typescript", "pulumi"];

function checkFlags({ format = "typescript", allowlist, out, "no-protect": noProtect }: Flags): void {
  if (!FORMATS.includes(String(format)))
    throw new UsageError(`--format is not a known format. ${didYouMean(String(format), FORMATS)}`);
  if (out === "") throw new UsageError("--out needs the name of a file.");
  if (format !== "pulumi") return;
  if (allowlist)
    throw new UsageError(
      "--allowlist does not go with --format pulumi, because an allowlist cannot be imported. Add it to the program afterwards.",
    );
  if (noProtect)
    throw new UsageError(
      "--no-protect does not go with --format pulumi. Pass --protect=false to `pulumi import` instead.",
    );
}

export const importCommand: Command = {
  usage: "import",
  summary: "Write a program that adopts a cluster as it is. It changes nothing on the cluster.",
  flags: {
    out: { value: "<file>", help: "Write to this file, which must not exist yet. Default: standard output." },
    format: {
      value: "<format>",
      help: "typescript for a program, or pulumi for `pulumi import --file`. Default: typescript.",
    },
    allowlist: { help: "Add a ClusterAdminAllowlist of the admins that the program adopts." },
    "no-protect": { help: "Leave the protect option off the resources." },
    ...CONNECTION_FLAGS,
  },
  notes: PASSWORD_NOTE,
  maxArguments: 0,

  async run(flags) {
    checkFlags(flags);
    const out = typeof flags.out === "string" ? flags.out : undefined;
    if (out) requireFreePath(out);

    const [inspector] = (await fleetOf(flags)) as [Inspector];
    const inventory = await readInventory(inspector, false);
    const options = { protect: !flags["no-protect"], allowlist: flags.allowlist === true };
    const text = flags.format === "pulumi" ? importFile(inventory) : adoptingProgram(inventory, options);
    if (out) writeNewFile(out, `${text}\n`);
    else print(text);

    for (const omission of inventory.omissions) tell(`warning: ${omission}`);
    const unlistable = inventory.resources.filter(({ canBeListed }) => options.allowlist && canBeListed === false);
    for (const { name } of unlistable)
      tell(`warning: The allowlist cannot name the admin of the resource ${name}, whose username is garbled.`);
    if (out) tell(`Wrote ${out}, which adopts ${inventory.resources.length} resources.`);
  },
};
