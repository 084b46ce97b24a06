import { CheckFailure, type CheckRequest, CheckResponse } from "@pulumi/pulumi/proto/provider_pb";
import { connectionSchema } from "../../../client/connection";
import { ElementError } from "../../../client/errors";
import { partialSettings } from "../../../cluster/settings/resolve";
import { SETTING_NAMES, type Sources } from "../../../cluster/settings/sources";
import { isDefaultProvider } from "../../../lifecycle/stackState";
import type { Props } from "../../../util/json";
import { parseUrn } from "../../../util/urn";
import { fromStruct, toStruct } from "./values";

/** `clusters` holds passwords too. */
const ALWAYS_SECRET = [...SETTING_NAMES.filter((name) => connectionSchema.shape[name].meta()?.secret), "clusters"];

/** The sources of a provider that has these inputs. The engine makes the default provider's inputs from stack config. */
export function sourcesOf(inputs: Props, providerName: string, env: Sources["env"]): Sources {
  return {
    ...(isDefaultProvider(providerName) ? { kind: "config" } : { kind: "provider", provider: providerName }),
    get: (name) => inputs[name],
    env,
    keys: Object.keys(inputs).map((name) => `element:${name}`),
  };
}

/** Checks a provider's own inputs. It also encrypts the passwords among them, even if the program does not. */
export function checkConfig(request: CheckRequest): CheckResponse {
  const { props, secrets } = fromStruct(request.getNews());
  const response = new CheckResponse().setInputs(toStruct({ props, secrets: [...secrets, ...ALWAYS_SECRET] }));
  try {
    partialSettings({}, sourcesOf(props, parseUrn(request.getUrn()).name, {}));
  } catch (error) {
    if (!(error instanceof ElementError)) throw error;
    response.addFailures(new CheckFailure().setReason(error.message));
  }
  return response;
}
