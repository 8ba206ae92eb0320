import { z } from 'zod'
import type { Routing } from './routing'
import { LIVE } from '../core/run/parameters'
import { defineStage } from '../core/run/stage'
import { rerouteBatch } from './batch-reroute'
import { EdgeUsage } from './edge-usage'
import { ViaEstimate } from './vias'

/** Nets between two yields, so that a run can pause. */
const NETS_PER_STEP = 256
/** Tiles that the maze search may go beyond a net's bounding box at first. It starts small for speed, and grows each round. */
const FIRST_MARGIN = 3
/** Nets that are rerouted at once do not see each other, so a round has at least this many batches. */
const LEAST_BATCHES = 24
/** A round counts as progress if it lowers the overflow by this share. */
const LEAST_PROGRESS = 0.01
/** Among high prices a search floods its whole window. A round or pass ends once it has visited this many tiles for each tile of wire. */
const MOST_VISITS = 30
/** Where searches flood or most wire is overflow, rounds are dear and gain nothing. Each then uses up the patience of this many. */
const OVERLOADED_ROUNDS = 10

/**
 * Negotiated congestion (McMurchie and Ebeling's PathFinder). The history cost acts as a Lagrange multiplier: it rises
 * on an overfull edge, and falls on one with spare capacity. So wires do not detour around congestion that has gone.
 */
export const negotiation = defineStage({
  name: 'negotiation',
  summary: 'Rips up the branches on overfull edges and routes them again, at prices that rise until they fit.',
  params: z.object({
    rounds: z.int().min(0).max(10000).default(100).describe('Most rounds of rip-up.').meta(LIVE),
    patience: z
      .int()
      .min(1)
      .max(10000)
      .default(25)
      .describe(
        'Rounds after which it ends if the overflow has not fallen by a hundredth. Where the demand is far beyond the capacity, a round counts as ten.',
      )
      .meta(LIVE),
    step: z.number().min(0).max(100).default(0.3).describe("What a round adds to an overfull edge's price.").meta(LIVE),
    growth: z
      .number()
      .min(1)
      .max(4)
      .default(1.05)
      .describe('The factor on the price of overflow in each round.')
      .meta(LIVE),
  }),
  *run(routing: Routing, settings, { random, pool }) {
    const edgeUsage = EdgeUsage.of(routing)
    const { usage, routes, graph, isOverfull } = edgeUsage
    const nets = edgeUsage.smallestFirst()
    const isCongested = (net: number): boolean => routes[net].some(isOverfull)
    const history = new Float64Array(usage.length)
    let best = { routes: [...routes], overflow: edgeUsage.overflow }
    let progress = { overflow: best.overflow, waited: -1 }
    for (let round = 0, presentFactor = 0.5; round < settings.rounds && edgeUsage.overflow > 0; round++) {
      history.forEach((price, edge) => {
        const excess = usage[edge] - graph.capacity[edge]
        const change = excess > 0 ? Math.sqrt(excess) : excess < 0 ? -0.5 : 0
        history[edge] = Math.max(0, price + settings.step * change * Math.sqrt(presentFactor))
      })
      edgeUsage.setPrice(
        (room, edge) => 1 + history[edge] + (room >= 1 ? 0.01 / room : presentFactor * (1 - room / 10)),
      )
      random.shuffle(nets)
      const batchSize = Math.ceil(nets.filter(isCongested).length / LEAST_BATCHES)
      let allowance = mostVisits(edgeUsage)
      for (let next = 0; next < nets.length && allowance > 0;) {
        const batch: number[] = []
        for (; next < nets.length && batch.length < batchSize; next++)
          if (isCongested(nets[next])) batch.push(nets[next])
        allowance -= yield* rerouteBatch(edgeUsage, batch, FIRST_MARGIN + round, pool)
        yield edgeUsage.progress(routing, round / settings.rounds, false)
      }
      yield edgeUsage.progress(routing, round / settings.rounds)
      if (edgeUsage.overflow < best.overflow) best = { routes: [...routes], overflow: edgeUsage.overflow }
      const isOverloaded = allowance <= 0 || 2 * edgeUsage.overflow > edgeUsage.wirelength
      progress.waited += isOverloaded ? OVERLOADED_ROUNDS : 1
      if (best.overflow <= (1 - LEAST_PROGRESS) * progress.overflow) progress = { overflow: best.overflow, waited: 0 }
      if (progress.waited >= settings.patience) break
      presentFactor *= settings.growth
    }
    best.routes.forEach((edges, net) => edgeUsage.lay(net, edges))
    edgeUsage.writeTo(routing)
  },
})

export const shortening = defineStage({
  name: 'shortening',
  summary:
    'Routes each net again with prices forgotten, and keeps what has less overflow, or as much and less length plus vias.',
  params: z.object({ passes: z.int().min(0).max(100).default(3).describe('Most passes over the nets.') }),
  *run(routing: Routing, { passes }) {
    const edgeUsage = EdgeUsage.of(routing)
    const nets = edgeUsage.smallestFirst().reverse()
    const prohibitive = edgeUsage.graph.tileCount
    edgeUsage.setPrice((room) => (room >= 1 ? 1 + 0.001 / room : prohibitive))
    const estimate = new ViaEstimate(routing)
    let addedVias = 0
    const score = (): number => prohibitive * edgeUsage.overflow + edgeUsage.wirelength + addedVias
    let isFlooded = false
    for (let pass = 0, before = Infinity; pass < passes && score() < before && !isFlooded; pass++) {
      before = score()
      const lastVisit = edgeUsage.visits + mostVisits(edgeUsage)
      for (const [i, net] of nets.entries()) {
        isFlooded = edgeUsage.visits > lastVisit
        if (isFlooded) break
        const [old, own] = [edgeUsage.routes[net], score()]
        edgeUsage.reroute(net, { margin: FIRST_MARGIN + (old.length >> 2) })
        const vias = estimate.of(net, edgeUsage.routes[net]) - estimate.of(net, old)
        if (score() + vias > own) edgeUsage.lay(net, old)
        else addedVias += vias
        if (i % NETS_PER_STEP === 0) yield edgeUsage.progress(routing, (pass + i / nets.length) / passes, false)
      }
      yield edgeUsage.progress(routing, (pass + 1) / passes)
    }
    edgeUsage.writeTo(routing)
  },
})

function mostVisits({ wirelength, graph }: EdgeUsage): number {
  return MOST_VISITS * (wirelength + graph.tileCount)
}
