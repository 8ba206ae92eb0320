// What a design, a placement, a result and a flow have to say about themselves, for notebooks and terminals alike.
import type { Design } from '../model/design'
import { utilization } from '../model/free-space'
import { macros } from '../model/layout'
import { Placement } from '../model/placement'
import type { Flow } from '../run/flow'
import type { Parameter } from '../run/parameters'
import type { PlacementResult } from '../run/placement-result'
import { type Table, tableOf } from './table'
import { formatValue } from './text'

export interface Summary {
  readonly heading: string
  readonly table: Table
}

export function summarizeDesign(design: Design): Summary {
  const layout = Placement.given(design).layout()
  const macroCount = macros(layout).length
  const facts = {
    'standard cells': design.movable.length - macroCount,
    macros: macroCount,
    fixed: design.cellCount - design.movable.length,
    nets: design.netCount,
    pins: design.pinCount,
    rows: design.rows.length,
    core: `${formatValue(design.core.width)} × ${formatValue(design.core.height)}`,
    utilization: utilization(layout),
    ...(design.optimum === undefined ? {} : { 'optimal HPWL': design.optimum }),
  }
  return { heading: design.name, table: tableOf([facts]) }
}

export function summarizePlacement(placement: Placement): Summary {
  const violations = placement.violations()
  const kinds = [...new Set(violations.map(({ kind }) => kind))].map((kind) => {
    const found = violations.filter((violation) => violation.kind === kind)
    return { violation: kind, count: found.length, 'for example': found[0].message }
  })
  const verdict = violations.length === 0 ? 'legal' : 'not legal'
  return { heading: `${placement.design.name}: ${describeHpwl(placement)}, ${verdict}`, table: tableOf(kinds) }
}

export function summarizeResult({ placement, design, flow, seed, seconds, stages }: PlacementResult): Summary {
  const heading = `${design.name}: ${describeHpwl(placement)}, legal, in ${seconds.toFixed(1)} s (flow ${flow.name}, seed ${seed})`
  const rows = stages.map((stage) => ({ ...stage, seconds: Number(stage.seconds.toFixed(2)) }))
  return { heading, table: tableOf(rows) }
}

export function summarizeFlow(flow: Flow): Summary {
  const { parameters } = flow
  const rows = flow.stages.flatMap(({ name, stage }) => [
    [name, stage.name, '', stage.summary ?? ''],
    ...parameters
      .filter(({ path }) => path.startsWith(`${name}.`))
      .map((parameter) => [
        `\u00a0\u00a0${parameter.path}`,
        formatValue(parameter.value),
        rangeOf(parameter),
        parameter.description,
      ]),
  ])
  return { heading: `Flow ${flow.name}`, table: { columns: ['stage or parameter', 'value', 'range', 'meaning'], rows } }
}

function describeHpwl({ hpwl, design: { optimum } }: Placement): string {
  return `HPWL ${formatValue(hpwl)}${optimum ? ` (${(hpwl / optimum).toFixed(3)} × the optimum)` : ''}`
}

function rangeOf({ choices, min, max }: Parameter): string {
  if (choices) return choices.join(', ')
  return min === undefined && max === undefined ? '' : `${min ?? '-∞'} to ${max ?? '∞'}`
}
