import { z } from 'zod'
import { InputError } from '../../core/model/errors'
import { faceRows } from '../../core/model/rails'
import { applySettings } from '../../core/run/parameters'
import { defineStage } from '../../core/run/stage'
import { rowAnnealing } from '../detail/row-annealing'

/** Detailed placement with the timer in the loop. The flow's timing term times each round, and weighs the nets for the next. */
export const timingAnnealing = defineStage({
  name: 'timing-annealing',
  summary: 'Times a legal placement and anneals it briefly, in rounds. Keeps the round with the best timing.',
  params: z.object({
    rounds: z.int().min(0).max(100).default(3).describe('Rounds of timing and annealing.'),
    sweeps: z.int().min(1).max(10000).default(24).describe('Moves offered to each cell in a round.'),
    temperature: z
      .number()
      .min(0)
      .max(10)
      .default(0.1)
      .describe("A round's first temperature, in sides of a mean cell."),
    emphasis: z
      .number()
      .min(1)
      .max(100)
      .default(5)
      .describe('How many times the weight that timing adds to a net counts here.'),
  }),
  *run(placement, { rounds, sweeps, temperature, emphasis }, context) {
    const { effective, workspace } = context
    const params = applySettings(rowAnnealing.params, { sweeps, temperature }, rowAnnealing.name, {})
    const figures = (): number[] => {
      const { totalNegativeSlack = 0, criticalPath } = effective?.metrics ?? {}
      if (criticalPath !== undefined) return [-totalNegativeSlack, criticalPath]
      throw new InputError("Stage 'timing-annealing' needs a timing term in its flow, such as terms.pathWeights.")
    }
    if (rounds === 0 || placement.design.movable.length === 0) return
    effective?.reweight(0)
    let best = { figures: figures(), placement: placement.clone() }
    for (let round = 0; round < rounds; round++) {
      const own = effective!.ownWeights
      const netWeight = effective!.netWeight.map((weight, net) =>
        Math.max(0, own[net] + emphasis * (weight - own[net])),
      )
      for (const { commit, fraction } of rowAnnealing.run(placement.recast({ netWeight }), params as never, context))
        yield { fraction: (round + fraction) / rounds, commit }
      workspace.clear()
      faceRows(placement)
      effective!.reweight(0)
      const [late, longest] = figures()
      if ((late - best.figures[0] || longest - best.figures[1]) < 0)
        best = { figures: figures(), placement: placement.clone() }
      yield { fraction: (round + 1) / rounds, metrics: { ...effective!.metrics, hpwl: placement.hpwl } }
    }
    placement.x.set(best.placement.x)
    placement.y.set(best.placement.y)
    placement.orientation.set(best.placement.orientation)
  },
})
