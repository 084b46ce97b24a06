import { CheckFailure, type CheckRequest, CheckResponse } from "@pulumi/pulumi/proto/provider_pb";
import { connectionSchema } from "../../../client/connection";
import { ElementError } from "../../../client/errors";
import { partialSettings } from "../../../cluster/settings/resolve";
import { SETTING_NAMES } from "../../../cluster/settings/sources";
import { parseUrn } from "../urn";
import { providerSources } from "../settings";
import { fromStruct, toStruct } from "./values";

/** `clusters` holds passwords too. */
const ALWAYS_SECRET = [...SETTING_NAMES.filter((name) => connectionSchema.shape[name].meta()?.secret), "clusters"];

/** Checks a provider's own inputs. It also encrypts the passwords among them, even if the program does not. */
export function checkConfig(request: CheckRequest): CheckResponse {
  const { props, secrets } = fromStruct(request.getNews());
  const response = new CheckResponse().setInputs(toStruct({ props, secrets: [...secrets, ...ALWAYS_SECRET] }));
  try {
    partialSettings({}, providerSources(props, parseUrn(request.getUrn()).name, {}));
  } catch (error) {
    if (!(error instanceof ElementError)) throw error;
    response.addFailures(new CheckFailure().setReason(error.message));
  }
  return response;
}
