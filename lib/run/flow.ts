import { z } from 'zod'
import { InputError, unknownName } from '../model/errors'
import type { Placement } from '../model/placement'
import { applySettings, flatten, listParameters, type Parameter, type Settings, type Values } from './parameters'
import type { Stage } from './stage'

/** A stage as a flow uses it: under a name, with every parameter's value. */
export interface FlowStage<Solution = Placement> {
  readonly name: string
  readonly stage: Stage<Solution>
  readonly params: Readonly<Values>
}

/** A flow as it is stored. */
export interface FlowJson {
  readonly format: 1
  readonly name: string
  readonly stages: readonly { readonly name: string; readonly use: string; readonly params: Values }[]
}

const STORED_FLOW = z.strictObject({
  format: z.literal(1, 'This placelab reads flow format 1').default(1),
  name: z.string().default('custom'),
  stages: z.array(
    z.strictObject({ name: z.string(), use: z.string(), params: z.record(z.string(), z.unknown()).default({}) }),
  ),
})

/**
 * Named stages with their parameters. A flow never changes: each method returns a new one.
 *
 * @example
 * const loose = flows.default.with({ 'global.targetDensity': 0.9 })
 */
export class Flow<Solution = Placement> {
  private constructor(
    readonly name: string,
    readonly stages: readonly FlowStage<Solution>[],
  ) {
    stages.forEach((stage, i) => {
      if (!/^[A-Za-z][\w-]*$/.test(stage.name)) {
        throw new InputError(`A stage is named '${stage.name}'; expected a letter, then letters, digits, - or _.`)
      }
      if (this.indexOf(stage.name) < i) throw new InputError(`Flow '${name}' has two stages named '${stage.name}'.`)
    })
  }

  /** A flow of the stages given, in order, each with its defaults. */
  static of<Solution>(name: string, stages: Readonly<Record<string, Stage<Solution>>>): Flow<Solution> {
    return new Flow(
      name,
      Object.entries(stages).map(([key, stage]) => configure(key, stage)),
    )
  }

  /** Opens a stored flow, finding its stages among those given. */
  static fromJSON<Solution>(json: unknown, known: readonly Stage<Solution>[]): Flow<Solution> {
    const stored = STORED_FLOW.safeParse(json)
    if (!stored.success) throw new InputError(`This is not a flow.\n${z.prettifyError(stored.error)}`)
    const names = known.map((stage) => stage.name)
    const stages = stored.data.stages.map(({ name, use, params }) => {
      if (!names.includes(use)) throw unknownName('stage', use, names)
      return configure(name, known[names.indexOf(use)], {}, flatten(params, name))
    })
    return new Flow(stored.data.name, stages)
  }

  /** Every parameter, with its value, range and meaning. */
  get parameters(): Parameter[] {
    return this.stages.flatMap(({ name, stage, params }) => listParameters(stage.params, params, name))
  }

  /** The parameter at a path such as 'global.targetDensity'. */
  parameter(path: string): Parameter {
    const { parameters } = this
    const found = parameters.find((parameter) => parameter.path === path)
    if (!found)
      throw unknownName(
        'parameter',
        path,
        parameters.map((parameter) => parameter.path),
      )
    return found
  }

  /** The same flow with some parameters changed, each given by its path. */
  with(settings: Settings): Flow<Solution> {
    for (const path of Object.keys(settings)) this.parameter(path)
    const stages = this.stages.map(({ name, stage, params }) => {
      const own = Object.entries(settings).filter(([path]) => path.startsWith(`${name}.`))
      return configure(name, stage, params, Object.fromEntries(own))
    })
    return new Flow(this.name, stages)
  }

  named(name: string): Flow<Solution> {
    return new Flow(name, this.stages)
  }

  /** The same flow, less some stages. */
  without(...names: string[]): Flow<Solution> {
    const dropped = names.map((name) => this.indexOf(name))
    return new Flow(
      this.name,
      this.stages.filter((_, i) => !dropped.includes(i)),
    )
  }

  /** The same flow with another algorithm in one stage's place. */
  replace(name: string, stage: Stage<Solution>): Flow<Solution> {
    return new Flow(this.name, this.stages.with(this.indexOf(name), configure(name, stage)))
  }

  /** The same flow with one more stage, under its own name or the one given. */
  insertAfter(earlier: string, stage: Stage<Solution>, name: string = stage.name): Flow<Solution> {
    return new Flow(this.name, this.stages.toSpliced(this.indexOf(earlier) + 1, 0, configure(name, stage)))
  }

  /** The position of a stage in the flow. */
  indexOf(name: string): number {
    const names = this.stages.map((stage) => stage.name)
    if (!names.includes(name)) throw unknownName('stage', name, names)
    return names.indexOf(name)
  }

  toJSON(): FlowJson {
    const stages = this.stages.map(({ name, stage, params }) => ({
      name,
      use: stage.name,
      params: structuredClone(params),
    }))
    return { format: 1, name: this.name, stages }
  }
}

function configure<Solution>(
  name: string,
  stage: Stage<Solution>,
  values: Values = {},
  settings: Settings = {},
): FlowStage<Solution> {
  return { name, stage, params: applySettings(stage.params, values, name, settings) }
}
