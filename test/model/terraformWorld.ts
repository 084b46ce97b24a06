import { World } from "./world";

/** The same world under OpenTofu, which has no secrets in state, and knows a rename only by a `moved` block. */
export class TerraformWorld extends World {
  edit(step) {
    // The CLI cannot ignore a key that the configuration lacks.
    super.edit(
      step.type === "declare"
        ? { ...step, hasSecret: false, ignoreChanges: step.ignoreChanges.filter((path) => path === "access") }
        : step,
    );
  }

  /** There are `moved` blocks only once a plan has asked for them. */
  get program() {
    const program = super.program;
    const left = this.hasMovedBlocks ? this.engine.state().filter(({ name }) => !program[name]) : [];
    for (const { args, opts } of Object.values(program)) {
      const isSame = ({ outputs }) =>
        "banner" in args
          ? "banner" in outputs
          : args.username && outputs.username?.toLowerCase() === args.username.toLowerCase();
      opts.aliases = left.filter(isSame).map(({ name }) => ({ name }));
    }
    return program;
  }

  /** A plan shows the replacement of a tainted resource, so that may delete its account. */
  checkNothingDeclaredWasDeleted(before, hadBanner, replaced = []) {
    super.checkNothingDeclaredWasDeleted(before, hadBanner, [...replaced, ...this.tainted]);
  }

  /** Follows the advice for an account that a failed apply has left in state twice. */
  async forgetOldResource(output) {
    const [, username] = /would delete the admin "(.*?)"/.exec(output);
    const isOld = ({ name, outputs }) =>
      !this.program[name] && outputs.username?.toLowerCase() === username.toLowerCase();
    const { name } = this.engine.state().find(isOld);
    const address = this.engine.addressOf({ [name]: { kind: "ClusterAdmin" } }, name);
    await this.engine.project.expect(0, `state rm ${address}`);
  }

  async run(operation, options) {
    this.tainted = this.engine.state().flatMap(({ name, status }) => (status === "tainted" ? name : []));
    const writes = this.sim.writes.length;
    const result = await super.run(operation, options);
    if (result.output.includes("Two resources in state stand for it")) {
      expect(this.sim.writes).toHaveLength(writes);
      await this.forgetOldResource(result.output);
      return this.run(operation, options);
    }
    if (!result.output.includes("moved {") || this.hasMovedBlocks) return result;
    expect(this.sim.writes).toHaveLength(writes);
    this.hasMovedBlocks = true;
    return super.run(operation, options).finally(() => (this.hasMovedBlocks = false));
  }
}
