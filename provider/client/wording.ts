/** The inputs by which a resource or a lookup picks its cluster. */
export interface Target {
  cluster?: unknown;
  connection?: unknown;
}

/** How a host spells its commands, options and settings. Messages below the hosts take all such words from here. */
export interface Wording {
  /** The commands that apply the program, that apply it after a refresh, and that only refresh. */
  apply: string;
  repair: string;
  refresh: string;
  /** The command that refreshes with the settings as they are now, which lead to another cluster at this address. */
  refreshAt: (address: string) => string;
  /** What declares resources, and what holds them. */
  program: string;
  scope: string;
  /** The means by which a resource adopts an object, and the same for one object. */
  importOption: string;
  importOf(id: string): string;
  /** Instructions to replace a resource, by making the new object first or by deleting the old one first. */
  replace: string;
  replaceDeletingFirst: string;
  /** Sentences of advice: to repair the rest despite a failure, to store a new setting, and to pin a certificate. */
  keepGoing: string;
  saveSettings: string;
  pinCertificate: string;
  /** What to add to the advice to log in as another account. It is empty, or starts with a space. */
  saveLogin: string;
  /** A sentence on moving one resource to another cluster. */
  moveResource: string;
  /** A sentence on what to do if the provider cannot read the other resources in state. */
  readState: string;

  /** The host's names for an input or an output, for a kind of resource, and for a setting. */
  field: (name: string) => string;
  kind: (kind: string) => string;
  setting(name: string): string;
  /** The code that gives a name this value, which is code already. */
  assign: (name: string, value: string) => string;
  /** The means by which a program reads this field's value from a file. It follows the word "with". */
  fileReader: (field: string) => string;
  /** What to add to the advice to save this field's file as UTF-8. It is empty, or starts with a comma. */
  otherEncodings(field: string): string;
  /** What to add when a list seems to have been split at a name's commas. It is empty, or starts with a space. */
  splitList: string;
  /** How a number or a boolean may have come to stand for a text, and what to do. It follows the words "must be text". */
  mistyped(type: string): string;
  /** The same for the password among the settings. */
  mistypedPassword: string;
  /** What to add when a setting from this origin is wrong, and may be an old one from state. It is empty, or starts with a space. */
  staleSetting(origin: string): string;
  /** An instruction to trust this certificate. */
  trust(target: Target, fingerprint: string): string;
  /** An instruction to move all resources to the cluster at this address. */
  move(address: string): string;
}
