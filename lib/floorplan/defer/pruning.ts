// White-space-aware pruning (DeFer, section IV).

/** A subpartition: its area, and the least height that it can have. */
export interface Subpartition {
  readonly area: number
  readonly lowest: number
}

/** With no white space to spend, curves are still kept this short. */
const LEAST_BETA = 5e-5
const MOST_BETA = 0.05

/**
 * The pruning parameter of each subpartition, the root's first: those that leave the fewest points while the white space
 * that they cause stays within a budget, and `candidates` points stay within the outline. Problem 9, by its Lagrangian dual.
 */
export function pruningParameters(
  subpartitions: readonly Subpartition[],
  budget: number,
  candidates: number,
): number[] {
  const betasAt = (lambda: number): number[] =>
    subpartitions.map(({ area, lowest }, i) => {
      const span = Math.max(0.1, Math.log(Math.sqrt(area) / lowest))
      const price = (beta: number): number =>
        lambda * area * (0.5 + (i === 0 ? (candidates - 1) * (1 + beta) ** (candidates - 2) : 0))
      return root(LEAST_BETA, MOST_BETA, 12, (beta) => price(beta) - span / ((1 + beta) * Math.log1p(beta) ** 2))
    })
  const whiteSpace = (betas: number[]): number =>
    betas.reduce(
      (sum, beta, i) => sum + (subpartitions[i].area * beta) / 2,
      subpartitions[0].area * ((1 + betas[0]) ** (candidates - 1) - 1),
    )
  const scale = 1 / subpartitions[0].area
  return betasAt(root(scale, 1e14 * scale, 12, (lambda) => budget - whiteSpace(betasAt(lambda))))
}

/** Where a rising function passes zero, by bisection on a logarithmic scale. It errs upward. */
function root(low: number, high: number, steps: number, rising: (value: number) => number): number {
  for (let step = 0; step < steps; step++) {
    const middle = Math.sqrt(low * high)
    if (rising(middle) < 0) low = middle
    else high = middle
  }
  return high
}
