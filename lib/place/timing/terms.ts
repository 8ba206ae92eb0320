import { z } from 'zod'
import { hpwl } from '../../core/model/hpwl'
import { LIVE } from '../../core/run/parameters'
import { defineTerm } from '../../core/run/term'
import { criticalityIn } from './criticality'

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
    const [time, netFactor] = [criticalityIn(design), design.netWeight.map(() => 1)]
    return (placement, overflow) => {
      if (overflow > settings.startOverflow) return undefined
      const { metrics, eachLongPath } = time(placement)
      const target = (1 - settings.improvement) * metrics.criticalPath
      const added = new Float64Array(design.netCount)
      eachLongPath(target, (net, delay) => (added[net] += (delay / target) ** settings.exponent - 1))
      added.forEach((weight, net) => (netFactor[net] += (1 - settings.memory) * (1 + weight - netFactor[net])))
      return { netFactor, metrics }
    }
  },
})

/**
 * Our own method. With a Liberty library, a net's share is the derivative of a smoothed TNS by the net's length, through
 * loads, slews and wire delays. With the simple model it is that of a smoothed longest path by the net's delay, as in
 * Kong's path counting. Net weights follow a moving average of the shares.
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
      .default(80)
      .describe('The longest path over the delay that makes a path count e times as much.')
      .meta(LIVE),
    budget: z
      .number()
      .min(0)
      .max(10)
      .default(0.08)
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
    const [time, netFactor] = [criticalityIn(design), design.netWeight.map(() => 1)]
    let updates = 0
    return (placement, overflow) => {
      if (overflow > settings.startOverflow) return undefined
      const { metrics, netCosts } = time(placement)
      const shares = netCosts(metrics.criticalPath / settings.sharpness)
      const layout = placement.layout()
      const scale = (settings.budget * hpwl(layout)) / hpwl(layout, shares)
      if (!Number.isFinite(scale)) return { netFactor, metrics }
      // The first updates take a plain mean, so that the weights reach the budget even in a placer with few rounds.
      const fresh = Math.max(1 - settings.memory, 1 / ++updates)
      shares.forEach((share, net) => (netFactor[net] += fresh * (1 + scale * share - netFactor[net])))
      return { netFactor, metrics }
    }
  },
})
