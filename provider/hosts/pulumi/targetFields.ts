import { describeSettings, type FieldInfo, type FieldType } from "../../schema/fieldInfo";

export const describeConnectionType = (): FieldType => ({
  kind: "object",
  name: "Connection",
  description: "How to reach one cluster. A missing username or password is taken from the default connection.",
  fields: describeSettings(),
});

/** The two inputs by which every resource and lookup picks its cluster. */
export const describeTarget = (): FieldInfo[] => [
  {
    name: "cluster",
    description: "The name of a cluster under the setting `element:clusters`, to use in place of the default cluster.",
    type: { kind: "string" },
    required: false,
    secret: false,
    variables: [],
  },
  {
    name: "connection",
    description: "The settings of a cluster to use in place of the default cluster.",
    type: describeConnectionType(),
    required: false,
    secret: true,
    variables: [],
  },
];
