// Some stories are about what only Pulumi has. Under Terraform they are listed as skipped, with the reason in their titles.
import { HOST } from "./host";

export const BECAUSE = {
  ofRename: "Terraform's plan refuses a rename that has no moved block",
  ofTarget: "Terraform's resources name no cluster or connection, and take a provider alias",
  ofSecrets: "Terraform keeps no value secret in state",
  ofEviction: "Terraform's plan refuses an allowlist that would remove a declared admin",
  ofIgnoredKey: "Terraform cannot ignore a key that the configuration lacks",
  ofReplaceOrder: "Terraform's -replace deletes first",
  ofRetain: "Terraform has a removed block in place of retainOnDelete",
  ofExport: "Terraform's plan reads the other resources itself",
  ofMisspelling: "Terraform's CLI refuses a misspelt argument before the provider sees it",
};

/** Stands for `test`. test/engine/terraform has what takes the place of such a story. */
export function pulumiOnly(reason) {
  if (HOST !== "terraform") return test;
  const skipWith = (skip) => (title, story) => skip(`${title} (only for Pulumi: ${reason})`, story);
  return Object.assign(skipWith(test.skip), { each: (table) => skipWith(test.skip.each(table)) });
}
