import { z } from 'zod'
import { type GridShape, LARGEST_RADIUS } from '../../core/kernels/charge-grid'
import { type Gain, poisson } from '../../core/kernels/spectral-filter'
import { type Chosen, ownChoice, taking } from '../../core/run/plugin'
import type { StageContext } from '../../core/run/stage'
import { defineDensity, type DensityModel } from './engine/density-model'

const radius = z
  .number()
  .min(1)
  .max(LARGEST_RADIUS)
  .default(2)
  .describe("How many bins a bell reaches past its cell's edges.")
const fromCentre = z.boolean().default(false).describe("Measure that from the cell's centre, whatever its size.")
const epsilon = z.number().min(0.01).max(1e5).default(1).describe("Helmholtz's ε, on a core of unit area.")

export const DENSITY_MODELS = {
  bell: defineDensity({
    name: 'bell',
    summary: 'The squared excess of bell-shaped cells in each bin (Kahng and Wang 2005).',
    params: z.object({ radius, fromCentre }),
    start: ({ binSize }, { radius, fromCentre }) => ({
      radius,
      isFromCentre: fromCentre,
      stiffness: (side) => (2 / ((fromCentre ? 0 : side) + radius * binSize)) ** 2,
    }),
  }),
  helmholtz: defineDensity({
    name: 'helmholtz',
    summary: "Density smoothed by Helmholtz's equation (Chan, Cong and Sze 2005).",
    params: z.object({ epsilon }),
    start: (bins, { epsilon }) => ({ gain: helmholtz(bins, epsilon) }),
  }),
  poisson: defineDensity({
    name: 'poisson',
    summary: 'The energy of electric charges (Lu et al. 2015).',
    start: () => ({ gain: poisson, stiffness: () => 1 }),
  }),
  frequency: defineDensity({
    name: 'frequency',
    summary: 'Frequency control (Yao et al. 2005).',
    start: (bins) => ({ gain: frequencyWeights(bins) }),
  }),
  none: defineDensity({ name: 'none', start: () => ({ gain: () => 0, stiffness: () => 1 }) }),
}

type Name = keyof typeof DENSITY_MODELS

/** The models that spread cells. */
export const SPREADING_MODELS = ['bell', 'helmholtz', 'poisson', 'frequency'] as const

/** A stage's `density` parameters, around its own declaration of the choice. */
export function densityParams<Choice extends z.ZodType<Name>>(
  model: Choice,
): { model: Choice; radius: typeof radius; epsilon: typeof epsilon } {
  return { model: taking('density', model), radius, epsilon }
}

/** The model that a stage's parameters choose. `settings` are all of them. */
export function chosenDensity(
  settings: { readonly density: Readonly<{ model: Name; radius: number; fromCentre?: boolean; epsilon: number }> },
  { plugins }: Pick<StageContext, 'plugins'>,
): Chosen<DensityModel> {
  const { density } = settings
  return (
    ownChoice('density', density.model, settings, plugins) ?? { part: DENSITY_MODELS[density.model], params: density }
  )
}

/** Solves mPL5's finite-difference Helmholtz equation (9), with the sign that makes the potential of a dense place positive. */
export function helmholtz({ columns, rows, binWidth, binHeight }: GridShape, epsilon: number): Gain {
  const screening = epsilon / (columns * binWidth * rows * binHeight)
  const eigenvalue = (frequency: number, step: number): number => ((2 * Math.sin((frequency * step) / 2)) / step) ** 2
  return (x, y) => (x === 0 && y === 0 ? 0 : 1 / (eigenvalue(x, binWidth) + eigenvalue(y, binHeight) + screening))
}

/** The cosine wave (i, j) weighs 1 / (i + j). */
export function frequencyWeights({ columns, rows, binWidth, binHeight }: GridShape): Gain {
  return (x, y) => (x === 0 && y === 0 ? 0 : Math.PI / (x * columns * binWidth + y * rows * binHeight))
}
