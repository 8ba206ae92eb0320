import type { ChipOptions } from '../../lib/core/formats/chip-options'
import { InputError } from '../../lib/core/model/errors'
import { benchFloorplanners } from '../bench/floorplanners'
import { benchKernels } from '../bench/kernels'
import { benchNotebook } from '../bench/notebook'
import { benchObjectives } from '../bench/objectives'
import { benchPartitioners } from '../bench/partitioners'
import { benchParts } from '../bench/parts'
import { type BenchOptions, benchPlacers } from '../bench/placers'
import { benchStress } from '../bench/stress'
import { benchTimer } from '../bench/timer'
import { benchViewer } from '../bench/viewer'
import { chipOptions } from './options'

/** What to time in place of a placement flow. */
export interface BenchChoice extends BenchOptions, ChipOptions {
  readonly timer?: true | string
  readonly kernels?: boolean
  readonly notebook?: boolean
  readonly viewer?: true | string
  readonly parts?: boolean
  readonly objectives?: true | string[]
  readonly partition?: boolean
  readonly floorplan?: true | string[]
  readonly stress?: true | string[]
}

/** The options that a choice has no use for. Earlier commands may pass them, so they get a warning and not an error. */
const UNUSED: Partial<Record<keyof BenchChoice, readonly ('flow' | 'set' | 'peer')[]>> = {
  timer: ['peer'],
  notebook: ['peer'],
  viewer: ['peer'],
  parts: ['flow', 'set'],
  objectives: ['flow', 'set', 'peer'],
  floorplan: ['flow'],
}

function warnOfUnused(options: BenchChoice): void {
  const { flow, set = {}, peer } = options
  const isGiven = { flow: flow !== 'default', set: Object.keys(set).length > 0, peer: peer !== undefined }
  for (const [choice, unused] of Object.entries(UNUSED))
    for (const name of options[choice as keyof BenchChoice] ? unused : [])
      if (isGiven[name]) console.error(`--${name} is ignored, since --${choice} has no use for it.`)
}

export function benchCommand(designs: string[], options: BenchChoice): Promise<void> {
  const { kernels, notebook, viewer, timer, parts, objectives, partition, floorplan, stress } = options
  const chosen = [kernels, notebook, viewer, timer, parts, objectives, partition, floorplan, stress].filter(Boolean)
  if (chosen.length > 1)
    throw new InputError(
      'Choose one of --kernels, --notebook, --viewer, --timer, --parts, --objectives, --partition, --floorplan and --stress.',
    )
  if (chosen.length > 0 && (options.beside || options.speedUp))
    throw new InputError('--beside and --speed-up are for placement flows alone.')
  warnOfUnused(options)
  const chip = chipOptions(options)
  if (timer) return benchTimer(designs, timer, chip, options)
  if (Object.keys(chip).length > 0)
    throw new InputError('The options that read a chip, such as --lef and --lib, are for --timer alone.')
  if (kernels) return benchKernels(designs, options)
  if (notebook) return benchNotebook(designs, options)
  if (viewer) return benchViewer(designs, viewer, options)
  if (parts) return benchParts(designs, options)
  if (objectives) return benchObjectives(designs, objectives, options)
  if (stress) return benchStress(designs, stress, options)
  if (partition) return benchPartitioners(designs, options)
  return floorplan ? benchFloorplanners(designs, floorplan, options) : benchPlacers(designs, options)
}
