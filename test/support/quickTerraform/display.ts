// Prints a plan in the CLI's layout, as far as the stories read it.
import { schemaOf } from "./provider";
import { isSame, UNKNOWN } from "./values";

const HEADINGS = {
  create: "will be created",
  update: "will be updated in-place",
  replace: "must be replaced",
  delete: "will be destroyed",
  none: "will be imported",
};

function showValue(value, { sensitive }) {
  if (value === UNKNOWN) return "(known after apply)";
  return sensitive ? "(sensitive value)" : JSON.stringify(value);
}

function showAttribute(attribute, before, after) {
  const { name } = attribute;
  if (!Array.isArray(before) || !Array.isArray(after)) {
    return `      ~ ${name} = ${showValue(before, attribute)} -> ${showValue(after, attribute)}\n`;
  }
  const itemsOnlyIn = (list, other, sign) =>
    list.filter((item) => !other.includes(item)).map((item) => `          ${sign} ${JSON.stringify(item)},\n`);
  return `      ~ ${name} = [\n${[...itemsOnlyIn(before, after, "-"), ...itemsOnlyIn(after, before, "+")].join("")}        ]\n`;
}

function showChange({ address, action, prior, planned }) {
  const attributes = Object.values(schemaOf(address)).sort((a, b) => (a.name < b.name ? -1 : 1));
  const lines = attributes.map((attribute) => {
    const [before, after] = [prior, planned].map(({ row }) => row?.[attribute.name] ?? null);
    return isSame(before, after) ? "" : showAttribute(attribute, before, after);
  });
  return `  # ${address} ${HEADINGS[action]}\n    resource {\n${lines.join("")}    }\n\n`;
}

export function showPlan({ changes, imported, isEmpty }) {
  if (isEmpty) return "No changes.\n";
  const shown = changes.filter(({ address, action }) => action !== "none" || imported.includes(address));
  return `The CLI will perform the following actions:\n\n${shown.map(showChange).join("")}`;
}

export function showSummary({ changes, imported }) {
  const count = (...actions) => changes.filter(({ action }) => actions.includes(action)).length;
  const [added, changed, destroyed] = [count("create", "replace"), count("update"), count("delete", "replace")];
  return `\nApply complete! Resources: ${imported.length} imported, ${added} added, ${changed} changed, ${destroyed} destroyed.\n`;
}
