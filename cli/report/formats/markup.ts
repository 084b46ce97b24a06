import { cached } from "../../../provider/util/cached";
import { escapeCommands, escapeControls } from "../../../provider/util/quote";

/** Text that is HTML already. */
export class Markup {
  constructor(readonly html: string) {}
}

type Content = Markup | string | number | false | undefined | Content[];

const toEntity = (character: string): string => `&#${character.charCodeAt(0)};`;

function toHtml(content: Content): string {
  if (content instanceof Markup) return content.html;
  if (Array.isArray(content)) return content.map(toHtml).join("");
  if (content === false || content === undefined) return "";
  return escapeCommands(escapeControls(String(content)).replace(/[&<>"']/g, toEntity), toEntity);
}

const unindented = new Map<TemplateStringsArray, string[]>();

/** A template of HTML. Every value that is put into it is escaped, unless it is `Markup`. */
export function markup(template: TemplateStringsArray, ...values: Content[]): Markup {
  const parts = cached(unindented, template, () => template.map((part) => part.replace(/\s*\n\s*/g, "\n")));
  return new Markup(parts.reduce((html, part, index) => html + toHtml(values[index - 1]) + part));
}

/** A name that keeps its own writing direction. A distinguished name may break after each comma, as a sentence does at a space. */
export const nameMarkup = (name: string): Markup =>
  markup`<bdi>${name.split(/(?<=,)/).map((part, index) => markup`${index > 0 && markup`<wbr>`}${part}`)}</bdi>`;
