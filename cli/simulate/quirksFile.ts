import { FileError } from "../../provider/util/files";
import { isJsonObject } from "../../provider/util/json";
import { quoteShort } from "../../provider/util/quote";
import { didYouMean } from "../../provider/util/suggest";
import type { SimulatorOptions } from "../../simulator";
import { QUIRK_VALUES } from "../../simulator/quirks";
import { readJson } from "../io/jsonStream";

const QUIRKS = new Map<string, unknown[]>(Object.entries(QUIRK_VALUES));

/** The simulator that plays the cluster of a `doctor --probe --json` report. A file of quirks alone is read too. */
export async function readQuirksFile(path: string): Promise<Pick<SimulatorOptions, "quirks" | "apiVersion">> {
  const { value: report } = await readJson(path);
  const quirks = isJsonObject(report) && ("checks" in report || "quirks" in report) ? report.quirks : report;
  if (!isJsonObject(report) || !isJsonObject(quirks)) {
    throw new FileError(`${path} holds no quirks. Make it with: doctor --probe --accept-eula --json`);
  }
  for (const [name, value] of Object.entries(quirks)) {
    const values = QUIRKS.get(name);
    if (!values)
      throw new FileError(`${path} has the unknown quirk ${quoteShort(name)}. ${didYouMean(name, [...QUIRKS.keys()])}`);
    if (!values.includes(value)) {
      throw new FileError(
        `${path} has an unknown value for ${name}. Write one of: ${values.map((each) => JSON.stringify(each)).join(", ")}.`,
      );
    }
  }
  const { apiVersion } = report;
  if (apiVersion === undefined || (typeof apiVersion === "string" && /^\d+(\.\d+){1,9}$/.test(apiVersion)))
    return { quirks, apiVersion };
  throw new FileError(`${path} has an apiVersion that is not a version, such as "12.5".`);
}
