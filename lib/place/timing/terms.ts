import { z } from 'zod'
import { hpwl } from '../../core/model/hpwl'
import { LIVE } from '../../core/run/parameters'
import { defineTerm } from '../../core/run/term'
import { SimpleTiming } from './simple-timing'

const startOverflow = z.number().min(0).max(1).describe('Timing begins when the overflow is this low.').meta(LIVE)

/** APlace's equations 15 and 16 (Kahng and Wang). The paths are those that a timer reports: the longest to each endpoint. */
export const slackWeights = defineTerm({
  name: 'slack-weights',
  summary: 'Adds weight to the nets of each path that is longer than a target, the more the longer it is.',
  params: z.object({
    improvement: z
      .number()
      .min(0)
      .max(0.9)
      .default(0.2)
      .describe('u: the target is this share below the longest path.')
      .meta(LIVE),
    exponent: z.number().min(0).max(40).default(9).describe('δ: the criticality exponent.').meta(LIVE),
    memory: z
      .number()
      .min(0)
      .max(1)
      .default(0.8)
      .describe("The share of a net's added weight that stays at an update.")
      .meta(LIVE),
    startOverflow: startOverflow.default(0.3),
  }),
  reweight(design, settings) {
    const netFactor = design.netWeight.map(() => 1)
    return (placement, overflow) => {
      if (overflow > settings.startOverflow) return undefined
      const timing = new SimpleTiming(placement)
      const { graph, latestInput, criticalPath } = timing
      const target = (1 - settings.improvement) * criticalPath
      const added = new Float64Array(design.netCount)
      for (const end of timing.endpoints) {
        const criticality = (timing.arrivalAt(end) / target) ** settings.exponent
        if (criticality > 1)
          for (let pin = end; pin >= 0; pin = latestInput[graph.sourceOf(pin)])
            added[graph.pinNet[pin]] += criticality - 1
      }
      added.forEach((weight, net) => (netFactor[net] += (1 - settings.memory) * (1 + weight - netFactor[net])))
      return { netFactor, metrics: { criticalPath } }
    }
  },
})

/**
 * Our own method. Each path is weighted by the exponential of its delay, as in Kong's path counting. A net's share of
 * that weight is the derivative of a smoothed longest path with respect to the net's delay. Net weights follow a moving
 * average of the shares.
 */
export const pathWeights = defineTerm({
  name: 'path-weights',
  summary: 'Weighs each net by its share of all the nearly critical paths.',
  params: z.object({
    weight: z.number().min(0).max(100).default(1).describe('Scales the weight that is added.').meta(LIVE),
    sharpness: z
      .number()
      .min(1)
      .max(500)
      .default(20)
      .describe('The longest path over the delay that makes a path count e times as much.')
      .meta(LIVE),
    budget: z
      .number()
      .min(0)
      .max(10)
      .default(0.06)
      .describe('The weighted length that it comes to add, as a share of the HPWL.')
      .meta(LIVE),
    memory: z
      .number()
      .min(0)
      .max(1)
      .default(0.9)
      .describe("The share of a net's added weight that stays at an update.")
      .meta(LIVE),
    startOverflow: startOverflow.default(0.5),
  }),
  reweight(design, settings) {
    const netFactor = design.netWeight.map(() => 1)
    let updates = 0
    return (placement, overflow) => {
      if (overflow > settings.startOverflow) return undefined
      const timing = new SimpleTiming(placement)
      const shares = pathShares(timing, timing.criticalPath / settings.sharpness)
      const layout = placement.layout()
      const scale = (settings.budget * hpwl(layout)) / hpwl(layout, shares)
      if (!Number.isFinite(scale)) return undefined
      // The first updates take a plain mean, so that the weights reach the budget even in a placer with few rounds.
      const fresh = Math.max(1 - settings.memory, 1 / ++updates)
      shares.forEach((share, net) => (netFactor[net] += fresh * (1 + scale * share - netFactor[net])))
      return { netFactor, metrics: { criticalPath: timing.criticalPath } }
    }
  },
})

/** For each net: the share of all paths that pass it, where a path counts as exp(delay / `softness`). */
export function pathShares(timing: SimpleTiming, softness: number): Float64Array {
  const { graph, arrival, endpoints } = timing
  const { order, inputs, isEndpoint, pinNet, design } = graph
  // The weight of the paths into each cell, relative to the longest of them so that exp cannot overflow.
  const reaching = new Float64Array(design.cellCount)
  const through = (pin: number, latest: number): number =>
    reaching[graph.sourceOf(pin)] * Math.exp((timing.arrivalAt(pin) - latest) / softness)
  const eachInput = (cell: number, visit: (pin: number, paths: number) => void): void => {
    const latest = arrival[cell] - timing.delayOf(cell)
    for (let at = inputs.start[cell]; at < inputs.start[cell + 1]; at++)
      if (!isEndpoint[inputs.items[at]]) visit(inputs.items[at], through(inputs.items[at], latest))
  }
  for (const cell of order) {
    eachInput(cell, (_, paths) => (reaching[cell] += paths))
    reaching[cell] ||= 1
  }
  const [ofNet, ofCell] = [new Float64Array(design.netCount), new Float64Array(design.cellCount)]
  const pass = (pin: number, share: number): void => {
    ofNet[pinNet[pin]] += share
    ofCell[graph.sourceOf(pin)] += share
  }
  const total = endpoints.reduce((sum, pin) => sum + through(pin, timing.criticalPath), 0)
  for (const pin of endpoints) pass(pin, through(pin, timing.criticalPath) / total)
  for (const cell of order.toReversed())
    eachInput(cell, (pin, paths) => pass(pin, (ofCell[cell] * paths) / reaching[cell]))
  return ofNet
}
