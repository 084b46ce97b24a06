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
  /** The command that refreshes with the settings as they are now. */
  refreshAfresh: string;
  /** What holds a program's resources. */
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

  setting(name: string): string;
  /** What to add when a password from this origin is rejected. It is empty, or starts with a space. */
  stalePassword(origin: string): string;
  /** An instruction to trust this certificate. */
  trust(target: Target, fingerprint: string): string;
  /** An instruction to move all resources to the cluster at this address. */
  move(address: string): string;
}
