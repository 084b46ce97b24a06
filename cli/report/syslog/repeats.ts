// Files may overlap, and no line has its call's ID. So a call is taken for a repeat if an earlier file has had the same user's lines
// of that kind, on that node, around its time.
import { cached } from "../../../provider/util/cached";
import { DAY_MS } from "../../../provider/util/time";
import { Stretches } from "../history/stretches";
import { copyOf } from "./activity";
import type { CallLine } from "./lines";

/** The calls of further names are all counted. */
const MOST_NAMES = 5000;

class Series {
  private readonly earlier = new Stretches(0);
  private readonly present = new Stretches(DAY_MS);
  private file = 0;

  isRepeat(time: number, file: number): boolean {
    if (file !== this.file) for (const { from, to } of this.present.all.splice(0)) this.earlier.add(from, to);
    this.file = file;
    this.present.add(time);
    return this.earlier.around(time) !== undefined;
  }
}

/** The lines of one node. */
export class Repeats {
  private readonly byName = new Map<string, Partial<Record<CallLine["kind"], Series>>>();

  /** Takes in a line of the file that has this number. */
  isRepeat({ user, kind }: CallLine, time: number, file: number): boolean {
    let byKind = this.byName.get(user);
    if (!byKind && this.byName.size >= MOST_NAMES) return false;
    byKind ??= cached(this.byName, copyOf(user), () => ({}));
    return (byKind[kind] ??= new Series()).isRepeat(time, file);
  }
}
