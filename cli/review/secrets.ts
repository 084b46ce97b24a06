// The allowlist and the monitor tell of any account. A journal has that account's name even if it is secret, so that changes can be
// matched. Only the review hears from all resources, and so knows whose access is secret too.
import type { JournalChange, ResourceEntry } from "../../provider/lifecycle/journal";
import { accountGroup } from "../../provider/lifecycle/secretAccounts";
import { tryParseJson } from "../../provider/util/json";
import { QUOTED } from "../../provider/util/quote";

const HIDDEN = "[secret]";

export class Secrets {
  /** By the digest that all spellings of an account's name share, the inputs that are secret. */
  private readonly fieldsByAccount = new Map<string, string[]>();

  constructor(entries: ResourceEntry[]) {
    const add = (group: string, fields: string[]): void => {
      this.fieldsByAccount.set(group, [...(this.fieldsByAccount.get(group) ?? []), ...fields]);
    };
    for (const { object, secretFields = [], secretAccounts = [] } of entries) {
      if (object && secretFields.length > 0) add(object.group, secretFields);
      for (const group of secretAccounts) add(group, ["username"]);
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
    return this.fieldsByAccount.get(accountGroup(account))?.includes(field) ?? false;
  }
}
