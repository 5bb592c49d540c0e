/** How many characters must be added, removed, changed or swapped with a neighbour. */
function editDistance(one: string, other: string): number {
  const rows = [Array.from({ length: other.length + 1 }, (_, column) => column)];
  for (let row = 1; row <= one.length; row++) {
    const [above, current] = [rows[row - 1]!, [row]];
    for (let column = 1; column <= other.length; column++) {
      const changed = above[column - 1]! + Number(one[row - 1] !== other[column - 1]);
      const isSwap = row > 1 && one[row - 1] === other[column - 2] && one[row - 2] === other[column - 1];
      const swapped = isSwap ? rows[row - 2]![column - 2]! + 1 : Infinity;
      current.push(Math.min(above[column]! + 1, current[column - 1]! + 1, changed, swapped));
    }
    rows.push(current);
  }
  return rows[one.length]![other.length]!;
}

const MAX_SLIPS = 2;

/** The word that `typed` is most likely a slip for, if any is close. */
export function closestWord(typed: string, words: readonly string[]): string | undefined {
  return words
    .filter((word) => Math.abs(word.length - typed.length) <= MAX_SLIPS)
    .map((word) => ({ word, distance: editDistance(typed.toLowerCase(), word.toLowerCase()) }))
    .filter(({ word, distance }) => distance <= Math.min(MAX_SLIPS, word.length / 2))
    .sort((one, other) => one.distance - other.distance)[0]?.word;
}
