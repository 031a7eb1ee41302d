/** Edit distance in which swapping two neighbours counts once. */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => [i])
  for (let j = 1; j <= b.length; j++) table[0][j] = j
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const change = table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1)
      table[i][j] = Math.min(change, table[i - 1][j] + 1, table[i][j - 1] + 1)
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        table[i][j] = Math.min(table[i][j], table[i - 2][j - 2] + 1)
      }
    }
  }
  return table[a.length][b.length]
}

const LONGEST_COMPARED = 64

/** A sentence that names the likely intended word, or failing that, all the valid ones. */
export function suggest(word: string, valid: readonly string[]): string {
  if (valid.length === 0) return 'There are none to choose from.'
  const typed = word.slice(0, LONGEST_COMPARED).toLowerCase()
  const distances = valid.map((choice) => editDistance(typed, choice.toLowerCase()))
  const nearest = Math.min(...distances)
  if (nearest <= Math.max(1, Math.floor(typed.length / 3))) {
    return `Did you mean "${valid[distances.indexOf(nearest)]}"?`
  }
  return `Choose from: ${valid.join(', ')}.`
}
