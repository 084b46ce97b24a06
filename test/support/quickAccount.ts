// What a review would gather of one of the quick engine's operations: the events of its steps, and the providers' journal.
import { randomUUID } from "node:crypto";
import { dynamicType, pluginType } from "../../provider/hosts/pulumi/urn";
import { copy } from "./quickProviders";

const typeOf = ({ kind, provider }) => (provider === "dynamic" ? dynamicType : pluginType)(kind);

export const urnOf = (resource) => `urn:pulumi:dev::test::${typeOf(resource)}::${resource.name}`;

const stateOf = (resource) =>
  resource && {
    id: resource.id,
    inputs: resource.inputs,
    outputs: resource.outputs,
    retainOnDelete: resource.opts.retainOnDelete,
  };

export class QuickAccount {
  run = randomUUID();
  events = [{ preludeEvent: { config: {} }, receivedAt: performance.now() }];
  journal = [];

  record = (entry) => {
    if (this.journal.length === 0)
      this.journal.push({ run: this.run, at: performance.now(), type: "start", engine: "pulumi" });
    this.journal.push(copy({ run: this.run, at: performance.now(), ...entry }));
  };

  startProgram(planning) {
    const metadata = {
      op: "same",
      type: "pulumi:pulumi:Stack",
      urn: "urn:pulumi:dev::test::pulumi:pulumi:Stack::test-dev",
    };
    this.events.push({ resourcePreEvent: { metadata, planning } });
  }

  /** `work` is left out in a preview. */
  async step(op, old, next, planning, work) {
    const resource = next ?? old;
    const metadata = copy({ op, urn: urnOf(resource), type: typeOf(resource), old: stateOf(old), new: stateOf(next) });
    this.events.push({ resourcePreEvent: { metadata, planning } });
    try {
      if (!planning) await work?.();
      this.events.push({ resOutputsEvent: { metadata } });
    } catch (error) {
      this.events.push({ resOpFailedEvent: { metadata } });
      throw error;
    }
  }

  end(ok) {
    this.events.push(
      { summaryEvent: { result: ok ? "succeeded" : "failed" } },
      { cancelEvent: {}, receivedAt: performance.now() },
    );
  }
}
