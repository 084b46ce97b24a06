/* eslint-disable @typescript-eslint/no-require-imports -- an import would be serialised, code and all */
import type * as pulumi from "@pulumi/pulumi";
import type * as Entry from "../provider";

/**
 * The provider object of one kind of resource. Pulumi stores its source, twice, in each resource's state, and runs that
 * copy on refresh and destroy. So it only loads the installed package, and a fix in the package reaches old stacks.
 *
 * The package adds `check`, `create` and the rest when the host calls `configure`, which it does before any of them.
 * The host takes a call that is missing for one that succeeds. So if the package does not load, every call is made to
 * fail. The code is terse and has no comments inside, because all of it is stored.
 */
export function stub(kind: string): pulumi.dynamic.ResourceProvider {
  return {
    configure(this: Record<string, unknown>, request: pulumi.dynamic.ConfigureRequest) {
      try {
        (require("pulumi-netapp-element/provider") as typeof Entry).attach(this, kind, request);
      } catch (error) {
        const failure = new Error(`Cannot load pulumi-netapp-element, so nothing was done: ${String(error)}`);
        failure.stack = "";
        for (const call of "check diff create read update delete".split(" "))
          this[call] = () => Promise.reject(failure);
      }
    },
  } as unknown as pulumi.dynamic.ResourceProvider;
}
