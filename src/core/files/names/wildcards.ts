/** Stands for any characters; every other part of a pattern tests one. */
const ANY = "*";
type Part = typeof ANY | ((character: string) => boolean);

export const hasWildcards = (text: string): boolean => /[*?]/.test(text);

function characterClass(body: string): Part {
  const negated = /^[!^]/.test(body);
  const ranges = [...body.slice(Number(negated)).matchAll(/(.)(?:-(.))?/gsu)];
  return (character) =>
    ranges.some(([, low = "", high = low]) => character >= low && character <= high) !== negated;
}

function toPart(token: string): Part {
  if (token === ANY) return ANY;
  if (token === "?") return () => true;
  return /^\[.+\]$/s.test(token) ? characterClass(token.slice(1, -1)) : (character) => character === token;
}

/** Goes back to the last star only, so that no pattern takes long. */
function matchParts(parts: readonly Part[], characters: readonly string[]): boolean {
  let [part, at, star, resumeAt] = [0, 0, -1, 0];
  while (at < characters.length) {
    const test = parts[part];
    if (test === ANY) [star, resumeAt] = [part++, at];
    else if (test?.(characters[at]!)) [part, at] = [part + 1, at + 1];
    else if (star >= 0) [part, at] = [star + 1, ++resumeAt];
    else return false;
  }
  return parts.slice(part).every((test) => test === ANY);
}

/** Tests one name against `*` and `?`, and on request `[a-z]`, whatever the letter case. */
export function wildcardMatcher(pattern: string, { classes = false } = {}): (name: string) => boolean {
  const fold = (text: string): string => text.normalize("NFC").toLowerCase();
  const parts = (fold(pattern).match(classes ? /\[[^\]]+\]|./gsu : /./gsu) ?? []).map(toPart);
  return (name) => matchParts(parts, [...fold(name)]);
}
