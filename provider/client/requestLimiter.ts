/** The load that NetApp's own provisioning client allows itself on one cluster. */
const MAX_IN_FLIGHT = 6;

interface Waiter {
  slots: number;
  enter: () => void;
  next?: Waiter;
}

/** Lets requests through in order of arrival, either a few at a time or one on its own. */
export class RequestLimiter {
  private free: number;
  private first?: Waiter;
  private last?: Waiter;

  constructor(private readonly most = MAX_IN_FLIGHT) {
    this.free = most;
  }

  shared<T>(work: () => Promise<T>): Promise<T> {
    return this.hold(1, work);
  }

  exclusive<T>(work: () => Promise<T>): Promise<T> {
    return this.hold(this.most, work);
  }

  private async hold<T>(slots: number, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((enter) => {
      const waiter = { slots, enter };
      if (this.first && this.last) this.last.next = waiter;
      else this.first = waiter;
      this.last = waiter;
      this.admit();
    });
    try {
      return await work();
    } finally {
      this.free += slots;
      this.admit();
    }
  }

  private admit(): void {
    while (this.first && this.first.slots <= this.free) {
      this.free -= this.first.slots;
      this.first.enter();
      this.first = this.first.next;
    }
  }
}
