import type { ConstraintKind } from './constraints'
import type { Design } from './design'

/** One way in which a solution is illegal. */
export interface Violation {
  readonly kind:
    | 'unplaced'
    | 'fixed-moved'
    | 'outside'
    | 'off-row'
    | 'off-site'
    | 'off-rail'
    | 'wrong-site'
    | 'one-site-gap'
    | 'edge-spacing'
    | 'port'
    | 'shape'
    | 'overlap'
    | 'balance'
    | 'route'
    | 'terminal'
    | ConstraintKind
  /** The names of the cells at fault, if any are. */
  readonly cells: readonly string[]
  readonly message: string
}

/** What a `Placement`, a `Floorplan`, a `Partition`, a `Routing` and a `Stack` all have. */
export interface Solution {
  readonly design: Design
  readonly isLegal: boolean
  /** What makes it illegal. Empty when it is legal. */
  violations(): Violation[]
  clone(): Solution
}

/** How many violations there are, with the first few. */
export function describeViolations(violations: readonly Violation[]): string {
  const examples = violations.slice(0, 3).map(({ message }) => message)
  return `${violations.length} violations: ${examples.join('; ')}`
}
