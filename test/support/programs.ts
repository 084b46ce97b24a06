import * as pulumi from "@pulumi/pulumi";
import * as element from "pulumi-netapp-element";
import { version } from "../../package.json";
import { isSecret } from "./fixtures";

export const typeOf = (kind, host) =>
  host === "plugin" ? `element:index:${kind}` : `pulumi-nodejs:dynamic/element:${kind}`;

function withOutputs(value) {
  if (pulumi.Output.isInstance(value)) return value;
  if (isSecret(value)) return pulumi.secret(value.value);
  if (Array.isArray(value)) return value.map(withOutputs);
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withOutputs(item)]));
}

/** Registers a resource. For the plugin it does no more than a generated SDK, so the plugin alone must keep secrets. */
export function resource(host, name, { kind, args, opts }) {
  if (host === "dynamic") return new element[kind](name, withOutputs(args), opts);
  return new pulumi.CustomResource(typeOf(kind, host), name, withOutputs(args), { version, ...opts });
}

export const provider = (name, settings) => new pulumi.ProviderResource("element", name, settings, { version });

/** Runs a program, which is a function or an object of fixtures by resource name. */
export function declare(program, host) {
  if (typeof program === "function") return program();
  const made = {};
  for (const [name, fixture] of Object.entries(program)) {
    const dependsOn = fixture.opts.dependsOn?.map((other) => made[other]);
    const deletedWith = made[fixture.opts.deletedWith];
    made[name] = resource(host, name, { ...fixture, opts: { ...fixture.opts, dependsOn, deletedWith } });
  }
  return undefined;
}
