// `npm run generate` writes this file from the declarations in provider/. Do not edit it.
export * from "./connection";
export * from "./accessMonitor";
export * from "./clusterAdmin";
export * from "./clusterAdminAllowlist";
export * from "./idpAuthentication";
export * from "./ldapAuthentication";
export * from "./loginBanner";
