// Each resource strikes its own secrets from what it reports. But the allowlist and the monitor tell of any account, and do not
// know which username or access another resource keeps secret. Only the review hears from them all.
import { digestName } from "../../provider/lifecycle/claims";
import type { JournalChange, ResourceEntry } from "../../provider/lifecycle/journal";
import { ADMIN_KIND, objectName } from "../../provider/resources/clusterAdmin/account";
import { tryParseJson } from "../../provider/util/json";
import { QUOTED } from "../../provider/util/quote";

const HIDDEN = "[secret]";

export class Secrets {
  /** By the digest that all spellings of an account's name share, the inputs that are secret. */
  private readonly fieldsByAccount = new Map<string, string[]>();

  constructor(entries: ResourceEntry[]) {
    for (const { object, secretFields = [] } of entries) {
      if (!object || secretFields.length === 0) continue;
      this.fieldsByAccount.set(object.group, [...(this.fieldsByAccount.get(object.group) ?? []), ...secretFields]);
    }
  }

  strikeNames(text: string): string {
    return text.replace(QUOTED, (quoted) => (this.keeps(tryParseJson(quoted), "username") ? HIDDEN : quoted));
  }

  strikeFromChange({ account, actor, text, ...rest }: JournalChange): JournalChange {
    // A sentence on an account starts with its name. All else that it quotes is access.
    const withoutAccess = this.keeps(account, "access")
      ? text.replace(QUOTED, (quoted, offset: number) => (offset === 0 ? quoted : HIDDEN))
      : text;
    return {
      ...rest,
      text: this.strikeNames(withoutAccess),
      account: this.keeps(account, "username") ? undefined : account,
      actor: this.keeps(actor, "username") ? HIDDEN : actor,
    };
  }

  private keeps(account: unknown, field: string): boolean {
    if (this.fieldsByAccount.size === 0 || typeof account !== "string") return false;
    const { group } = digestName(ADMIN_KIND, objectName(account, ""));
    return this.fieldsByAccount.get(group)?.includes(field) ?? false;
  }
}
