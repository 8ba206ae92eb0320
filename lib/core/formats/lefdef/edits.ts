/** New text for a stretch of the old. */
export interface Edit {
  readonly start: number
  readonly end: number
  readonly text: string
}

/** An edit may reach from one piece into the next. Those at one place keep their order. */
export function edited(pieces: readonly string[], unordered: readonly Edit[]): string[] {
  const edits = unordered.toSorted((a, b) => a.start - b.start)
  let [base, next, copied] = [0, 0, 0]
  return pieces.map((piece) => {
    const parts: string[] = []
    for (; next < edits.length && edits[next].start < base + piece.length; next++) {
      parts.push(piece.slice(Math.max(0, copied - base), edits[next].start - base), edits[next].text)
      copied = edits[next].end
    }
    parts.push(piece.slice(Math.max(0, copied - base)))
    base += piece.length
    return parts.join('')
  })
}
