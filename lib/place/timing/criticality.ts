// What the timing terms ask of a timer, whichever kind the design has.
import type { Design } from '../../core/model/design'
import { netLength } from '../../core/model/hpwl'
import type { Placement } from '../../core/model/placement'
import { pathShares } from './path-shares'
import { SimpleTiming } from './simple-timing'
import { timingGradient } from './sta/gradient'
import { StaticTimer } from './sta/timer'

/** Elmore delay grows with the length of a wire where pins load it, and with its square where it loads itself. */
const ELMORE_GROWTH = 1.5

/** A placement's timing, for weighing nets. */
export interface Criticality {
  /** For the trace. */
  readonly metrics: Readonly<Record<string, number>> & { readonly criticalPath: number }
  /** For each net, in proportion to what a unit of its length costs. A path counts e times as much for each `softness` that it is later. */
  readonly netCosts: (softness: number) => Float64Array
  /** Visits the nets of the worst path into each endpoint that is longer than a target, with its delay. */
  readonly eachLongPath: (target: number, visit: (net: number, delay: number) => void) => void
}

/** A function that times placements of a design, and keeps what it can from one to the next. */
export function criticalityIn(design: Design): (placement: Placement) => Criticality {
  if (!design.library?.timing) return bySimpleModel
  const timer = new StaticTimer(design)
  return (placement) => byLibrary(timer, placement)
}

function bySimpleModel(placement: Placement): Criticality {
  const timing = new SimpleTiming(placement)
  const { graph, latestInput, criticalPath } = timing
  return {
    metrics: { criticalPath },
    netCosts: (softness) => pathShares(timing, softness),
    eachLongPath(target, visit) {
      for (const end of timing.endpoints.filter((pin) => timing.arrivalAt(pin) > target))
        for (let pin = end; pin >= 0; pin = latestInput[graph.sourceOf(pin)])
          visit(graph.pinNet[pin], timing.arrivalAt(end))
    },
  }
}

function byLibrary(timer: StaticTimer, placement: Placement): Criticality {
  const layout = placement.layout()
  const { design } = layout
  const { worstSlack, totalNegativeSlack, graph, delays } = timer.update(layout)
  const { pinNet, isDriver, timing } = graph.network
  const period = graph.constraints.clocks[0]?.period ?? 0
  const criticalPath = Math.max(0, period - worstSlack)
  return {
    metrics:
      timing.constraints && graph.endpoints.length > 0
        ? { criticalPath, worstSlack, totalNegativeSlack }
        : { criticalPath },
    netCosts(softness) {
      // Each late endpoint counts once, as in TNS. Where none is late, or no period is known, the worst ones count.
      const edge = timing.constraints ? Math.max(0, worstSlack) : worstSlack + 2 * softness
      const { byLoad, byElmore } = timingGradient(
        timer,
        (slack) => 1 / (1 + Math.exp((slack - edge) / softness)),
        softness,
      )
      const { length, elmore } = delays.wires
      return byLoad.map((ofLoad, net) => {
        // The cost of stretching the whole tree, over its half perimeter.
        let cost = ofLoad * timing.wireCapacitance * length[net]
        for (let pin = design.netStart[net]; pin < design.netStart[net + 1]; pin++)
          cost += ELMORE_GROWTH * byElmore[pin] * elmore[2 * pin]
        return cost > 0 ? cost / netLength(layout, net) : 0
      })
    },
    eachLongPath(target, visit) {
      const fanins = timer.latestFanins()
      for (const check of timer.worstCheck.filter((own) => period - timer.slack[own] > target))
        for (let node = graph.checks[check].node; node >= 0; node = fanins[node])
          if (isDriver[graph.nodeVertex[node] >> 1])
            visit(pinNet[graph.nodeVertex[node] >> 1], period - timer.slack[check])
    },
  }
}
