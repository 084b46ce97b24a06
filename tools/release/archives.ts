// Archives whose bytes depend on a folder's files alone, and not on the time, the user or the time zone.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { zipSync, type ZippableFile } from "fflate";
import { create } from "tar";

const ZIP_MADE_ON_UNIX = 3;

const namesIn = (folder: string): string[] => readdirSync(folder).sort();

export function zip(folder: string): Uint8Array {
  // A zip holds the local time, and this date is the same local time everywhere.
  const mtime = new Date(2000, 0, 1);
  const entries = namesIn(folder).map((name): [string, ZippableFile] => {
    const path = join(folder, name);
    return [name, [readFileSync(path), { mtime, os: ZIP_MADE_ON_UNIX, attrs: statSync(path).mode << 16 }]];
  });
  return zipSync(Object.fromEntries(entries));
}

export function tarGz(folder: string): Uint8Array {
  const file = `${folder}.tar.gz`;
  const mtime = new Date(Date.UTC(2000, 0, 1));
  create({ cwd: folder, file, gzip: true, portable: true, mtime, sync: true }, namesIn(folder));
  return readFileSync(file);
}
