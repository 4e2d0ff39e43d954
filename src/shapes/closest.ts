/** A sentence that proposes the known name closest to `name`, with a space before it; or nothing if none is close. */
export function didYouMean(name: string, known: Iterable<string>): string {
  let best: string | undefined;
  let bestDistance = Math.floor(name.length / 3) + 2;
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) >= bestDistance) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance && distance < name.length) [best, bestDistance] = [candidate, distance];
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}

/** How many characters must be added, dropped or replaced to get from one text to the other. */
export function editDistance(one: string, other: string): number {
  const row = Array.from({ length: other.length + 1 }, (_, index) => index);
  for (let i = 0; i < one.length; i++) {
    let diagonal = i;
    let left = i + 1;
    for (let j = 0; j < other.length; j++) {
      const above = row[j + 1] ?? 0;
      left = Math.min(above + 1, left + 1, diagonal + (one[i] === other[j] ? 0 : 1));
      diagonal = above;
      row[j + 1] = left;
    }
    row[0] = i + 1;
  }
  return row[other.length] ?? 0;
}
