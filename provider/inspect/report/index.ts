export { compareReports } from "./compare";
export { filterReport, holdsText } from "./filter";
export {
  type Account,
  type Change,
  type ClusterReport,
  type Report,
  reportSchema,
  REPORT_VERSION,
  unseenParts,
} from "./model";
export { accessLevel, type AccessLevel, type Person, peopleIn, personKey } from "./people";
export { takeReport } from "./take";
export { accessInWords, settingsInWords, timeInWords } from "./words";
