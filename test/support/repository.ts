import { cpSync } from "node:fs";
import { join } from "node:path";
import { folderWith } from "./folder";
import { exec, ROOT } from "./processes";

/** Unsets what `npm run` exports, which would make a nested npm act on this checkout. */
export const withoutNpmVariables = () =>
  Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^npm_(package_|lifecycle_|config_(local_prefix|allow_scripts))/.test(name))
      .map((name) => [name, undefined]),
  );

/** A git repository that has the checkout's present files, whether or not they are committed. */
export async function repositoryCopy() {
  const folder = folderWith();
  const { stdout } = await exec("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: ROOT });
  for (const file of stdout.split("\0").filter(Boolean)) cpSync(join(ROOT, file), join(folder, file));
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "--message", "test"]]) {
    expect(await exec("git", args, { cwd: folder })).toMatchObject({ code: 0 });
  }
  return folder;
}
