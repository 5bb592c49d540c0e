import { Failure } from "../../errors";

export type PlistValue = string | number | boolean | PlistValue[] | { [key: string]: PlistValue };

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const TAG = /<(\/?)(dict|array|key|string|integer|real|date|data|true|false)\s*(\/?)>([^<]*)/g;

const malformed = (): Failure =>
  new Failure("PROGRAM", "diskutil printed something that is no property list.");

/** Reads an XML property list, as `diskutil -plist` prints them. */
export function parsePlist(xml: string): PlistValue {
  const tags = xml.matchAll(TAG);

  /** Undefined at the tag that closes a list. */
  function next(): PlistValue | undefined {
    const tag = tags.next();
    if (tag.done) throw malformed();
    const [, closes, name, isEmpty, text = ""] = tag.value;
    if (closes) return undefined;
    if (name === "true" || name === "false") return name === "true";
    const items: PlistValue[] = [];
    if (!isEmpty) for (let item = next(); item !== undefined; item = next()) items.push(item);
    if (name === "array") return items;
    if (name === "dict") {
      return Object.fromEntries(items.flatMap((item, at) => (at % 2 ? [[String(items[at - 1]), item]] : [])));
    }
    if (name === "integer" || name === "real") return Number(text);
    return isEmpty ? "" : text.replace(/&(amp|lt|gt|quot|apos);/g, (_, entity: string) => ENTITIES[entity]!);
  }

  const value = next();
  if (value === undefined) throw malformed();
  return value;
}
