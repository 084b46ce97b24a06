// What every host's review says when joe gets a new password and ann leaves, on three clusters.
const NEW_PASSWORD = '"joe" got a new password, and so whatever logs in with another one will be locked out.';

const doneOn = (clusters) => [
  "Done: 1 high, 1 medium.",
  `high    plan   ${clusters}: ${NEW_PASSWORD}`,
  `medium  plan   ${clusters}: "ann" was removed.`,
];

export const WEST_IS_DOWN = [
  "Not done: 1 high, 1 medium.",
  'high    plan   west: "joe" was to get a new password. That has failed.',
  'medium  plan   west: "ann" was to be removed. That has failed.',
  ...doneOn("dr, east"),
];

export const WEST_IS_BACK = doneOn("west");
