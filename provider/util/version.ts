// eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would make tsc copy package.json into dist
export const VERSION = (require("pulumi-netapp-element/package.json") as { version: string }).version;
