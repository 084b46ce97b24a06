import { settingEffect } from "../../cluster/effects";
import type { Difference, Drift } from "../../schema/drift";
import { findChange } from "../causes";
import { sameLines } from "../../util/lineEnds";
import type { Inputs } from "./fields";

function findSetter(property: keyof Inputs, explains: (sent: unknown) => boolean): Difference["findCause"] {
  return (history) =>
    findChange(history, { SetLoginBanner: ({ [property]: sent }) => (sent == null ? undefined : explains(sent)) });
}

export function describeDrift({ before, after }: Drift<Inputs, Inputs>): Difference[] {
  const differences: Difference[] = [];
  if (after && !sameLines(before.banner, after.banner)) {
    differences.push({
      key: "banner",
      detail: after.banner === "" ? "Its text is now empty." : undefined,
      effect: settingEffect("banner", "change"),
      findCause: findSetter("banner", (sent) => typeof sent === "string" && sameLines(sent, after.banner)),
    });
  }
  if (after && before.enabled !== after.enabled) {
    differences.push({
      key: after.enabled ? "enabled" : "disabled",
      effect: settingEffect("banner", after.enabled ? "enable" : "disable"),
      findCause: findSetter("enabled", (sent) => sent === after.enabled),
    });
  }
  return differences;
}
