// Converts between Pulumi's markers for an unknown value and the lifecycle's own.
import { mapTexts, type Props, UNKNOWN } from "../../util/json";
import { UNKNOWN_MARKERS } from "../../util/storableText";

const MARKERS = new Set<string>(UNKNOWN_MARKERS);

const asItIs = (key: string): string => key;

export const readUnknowns = (props: Props): Props =>
  mapTexts(props, (text) => (MARKERS.has(text) ? UNKNOWN : text), asItIs) as Props;

export const writeUnknowns = (props: Props): Props =>
  mapTexts(props, (text) => (text === UNKNOWN ? UNKNOWN_MARKERS[0] : text), asItIs) as Props;
