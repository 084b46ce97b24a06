// The allowlist and the monitor tell of any account. A journal has that account's name even if it is secret, so that changes can be
// matched. Only the review hears from all resources, and so knows whose name and whose access are secret.
import { withoutAccount } from "../../provider/cluster/change";
import { nameIn, type Word } from "../../provider/cluster/words";
import { ACCOUNT_KIND, accountGroup } from "../../provider/lifecycle/accountNames";
import { tryParseJson } from "../../provider/util/json";
import { QUOTED } from "../../provider/util/quote";
import { HIDDEN, redactValues } from "../../provider/util/redact";
import type { ReviewChange } from "./change";
import { ofType } from "./journal";
import type { Run } from "./run";

export class Secrets {
  /** By the digest that all spellings of an account's name share, the inputs that are secret. */
  private readonly fieldsByAccount = new Map<string, string[]>();
  /** The addresses, names and logins of clusters that are secret. */
  private readonly settings: string[];

  constructor(runs: Run[]) {
    const entries = runs.flatMap((run) => run.entries);
    this.settings = ofType(entries, "secret").map(({ text }) => text);
    for (const text of this.settings) this.add(accountGroup(text), ["username"]);
    for (const entry of entries)
      if ("object" in entry && entry.object) this.add(entry.object.group, entry.secretFields);
    for (const { old } of runs.flatMap(({ steps }) => steps)) {
      if (typeof old?.values.username === "string") this.add(accountGroup(old.values.username), old.secretFields);
    }
  }

  isSetting(text: string): boolean {
    return this.settings.includes(text);
  }

  /** For an error, which is text and has its names in quotes. */
  strike(message: string): string {
    const hide = (quoted: string): string => (this.keeps(tryParseJson(quoted), "username") ? HIDDEN : quoted);
    return redactValues(message.replace(QUOTED, hide), this.settings);
  }

  hideInWords(words: Word[], isAlsoSecret: (name: string) => boolean = () => false): Word[] {
    const isSecret = (name: string): boolean => this.keeps(name, "username") || isAlsoSecret(name);
    return words.map((word) => (typeof word !== "string" && isSecret(word.name) ? HIDDEN : word));
  }

  hideInChange(change: ReviewChange): ReviewChange {
    const { account, actor, resource, secretNames = [] } = change;
    const isSecretUser = (name?: string): boolean =>
      name !== undefined && (secretNames.includes(name) || this.keeps(name, "username"));
    // In a sentence on an account, each name that is no user's is an access type.
    const isSecret = (name: string): boolean =>
      isSecretUser(name) || (name !== account && name !== actor && this.keeps(account, "access"));
    const namesAccess = change.objects?.some((word) => typeof word !== "string");
    const hidden = {
      ...change,
      subject: this.hideInWords(change.subject, isSecret),
      objects: this.hideInWords(change.objects ?? [], isSecret),
      // What an access type allows would give it away.
      consequence:
        namesAccess && this.keeps(account, "access")
          ? change.consequence?.replace(/, and so .*/, "")
          : change.consequence,
      actor: isSecretUser(actor) ? HIDDEN : actor,
    };
    if (!isSecretUser(account)) return hidden;
    if (resource.kind !== ACCOUNT_KIND || resource.name === undefined) return { ...hidden, account: undefined };
    return withoutAccount(hidden, [`${resource.kind} `, nameIn(resource.name)]);
  }

  private add(group: string, fields: string[]): void {
    if (fields.length > 0) this.fieldsByAccount.set(group, [...(this.fieldsByAccount.get(group) ?? []), ...fields]);
  }

  private keeps(account: unknown, field: string): boolean {
    if (this.fieldsByAccount.size === 0 || typeof account !== "string") return false;
    return this.fieldsByAccount.get(accountGroup(account))?.includes(field) ?? false;
  }
}
