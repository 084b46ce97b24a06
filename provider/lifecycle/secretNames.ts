// The monitor, the allowlist and the author of a drift may name any account, even one whose username another resource keeps secret.
import { similarityKey } from "../cluster/admins/usernames";
import { stringsIn, tryParseJson } from "../util/json";
import { QUOTED, quoteShort } from "../util/quote";

const unquote = (quoted: string): string[] => stringsIn(tryParseJson(quoted));

/** The usernames that no message may show. Each stands for all its spellings. */
export class SecretNames {
  private readonly byKey = new Map<string, string>();
  /** The instances of the admins that have told this process their secret username. */
  readonly told = new Set<unknown>();

  constructor(names: string[] = []) {
    this.add(names);
  }

  add(names: string[]): void {
    for (const name of names) {
      // A message cuts a long name short.
      for (const form of [name, ...unquote(quoteShort(name))]) this.byKey.set(similarityKey(form), name);
    }
  }

  has(name: string): boolean {
    return this.byKey.has(similarityKey(name));
  }

  strike(text: string): string {
    return text.replace(QUOTED, (quoted) => (this.foundIn(quoted).length > 0 ? "[secret]" : quoted));
  }

  /** Those of the names that a value has, as a text of their own or in quotes. */
  foundIn(value: unknown): string[] {
    if (this.byKey.size === 0) return [];
    const texts = stringsIn(value).flatMap((text) => [text, ...(text.match(QUOTED) ?? []).flatMap(unquote)]);
    return [...new Set([...new Set(texts)].flatMap((text) => this.byKey.get(similarityKey(text)) ?? []))];
  }
}
