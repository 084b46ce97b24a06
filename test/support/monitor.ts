import { BACKUP, diagnosticsOf } from "./drift";
import { FIELD } from "./spellings";
import { storyStack } from "./stack";

/** The monitor's lines in some output, without the address and the time of `BACKUP`'s calls. */
export const linesIn = (output) =>
  [...diagnosticsOf(output).matchAll(/^\s*\* (.*)$/gm)].map(([, line]) =>
    line.replace(/, from 192\.0\.2\.7( at [\d-]+ [\d:]+ UTC)?\.$/, ""),
  );

export const valueToWrite = (output) => new RegExp(`set ${FIELD.reviewedUntil} to "([^"]+)"`).exec(output)[1];

export const setBanner = (sim, author = BACKUP) => sim.callAs(author, "SetLoginBanner", { banner: "Welcome" });

/** A stack whose provider has an account of its own. */
export async function start(options, access = ["administrator"]) {
  const { sim, stack } = await storyStack(options, { username: "svc", retrySeconds: 1 });
  sim.addAdmin({ username: "svc", password: sim.password, access });
  return { sim, stack };
}

/** Gives an empty log the event at which a stored monitor has stopped reading. */
export function logEventOf(sim, { eventId, time }) {
  const { banner } = sim;
  setBanner(sim, { user: "admin" });
  sim.banner = banner;
  Object.assign(sim.events[0], { eventID: eventId, timeOfReport: new Date(time).toISOString() });
}
