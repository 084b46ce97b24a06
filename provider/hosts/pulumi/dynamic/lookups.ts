// The lookups as the SDK runs them: in the program's own process, because a dynamic provider can have no functions.
export { ElementError } from "../../../client/errors";
export { ClusterPool } from "../../../cluster/pool";
export { runLookup } from "../../../schema/lookup";
export { getClusterAdmins, getCurrentClusterAdmin, getLoginBanner } from "../../../resources/lookups";
export { configSources } from "../settings";
