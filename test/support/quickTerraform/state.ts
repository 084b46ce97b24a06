// The way between a state file and a map of instances by address.

export function parseState(text) {
  const { resources = [] } = JSON.parse(text || "{}");
  const entries = resources.map(({ type, name, instances: [instance] }) => [
    `${type}.${name}`,
    {
      row: instance.attributes,
      private: Buffer.from(instance.private, "base64"),
      dependencies: instance.dependencies,
      isTainted: instance.status === "tainted",
    },
  ]);
  return new Map(entries);
}

export function formatState(state) {
  const resources = [...state].map(([address, instance]) => {
    const [type, name] = address.split(".");
    const stored = {
      status: instance.isTainted ? "tainted" : undefined,
      attributes: instance.row,
      private: Buffer.from(instance.private ?? []).toString("base64"),
      dependencies: instance.dependencies,
    };
    return { type, name, instances: [stored] };
  });
  return JSON.stringify({ resources });
}
