import { isIP } from "node:net";
import type { LoggedCall } from "./eventLog";
import { inPlainText, nameIn, type Word } from "./words";

export const describeTime = (time: Date, unit: "minute" | "second"): string =>
  `${time
    .toISOString()
    .slice(0, unit === "minute" ? 16 : 19)
    .replace("T", " ")} UTC`;

/** The log may have any text in the place of an address. */
export const fromAddress = (ip: string | undefined): Word[] =>
  ip === undefined ? [] : [" from ", /^[\da-f.:]+$/i.test(ip) && isIP(ip) ? ip : nameIn(ip)];

/** Such as ` from 192.0.2.7 at 2026-12-22 03:14 UTC`, with as much of that as the log shows. */
export function whereAndWhen({ ip, time }: Pick<LoggedCall, "ip" | "time">, unit: "minute" | "second"): string {
  const from = inPlainText(fromAddress(ip));
  return time === undefined ? from : `${from} at ${describeTime(time, unit)}`;
}
