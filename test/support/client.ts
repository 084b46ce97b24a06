import { ClusterPool } from "../../provider/cluster/pool";
import { configSources } from "../../provider/hosts/pulumi/settings";

/** A client with these settings as stack config. Its warnings go into `said`. */
export function clientWith(config, env = {}, said = [], options = {}) {
  return new ClusterPool(
    configSources({ get: (name) => config[name], env }),
    (line) => said.push(line),
    options,
  ).client({});
}

/** The error that a promise rejects with. */
export const rejection = (promise) =>
  promise.then(
    () => Promise.reject(new Error("It should have failed.")),
    (error) => error,
  );
