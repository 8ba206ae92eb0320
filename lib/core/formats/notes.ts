import type { Warn } from './warnings'

export type Note = (kind: string, example: string) => void

/** One warning for each kind of oddity, however often it occurs. */
export class Notes {
  private readonly examples = new Map<string, string[]>()

  readonly add: Note = (kind, example) => {
    if (!this.examples.has(kind)) this.examples.set(kind, [])
    this.examples.get(kind)!.push(example)
  }

  tell(file: string, warn: Warn): void {
    for (const [kind, { 0: first, length }] of this.examples)
      warn(`${file}: ${kind}: ${first}${length > 1 ? ` and ${length - 1} more` : ''}.`)
  }
}
