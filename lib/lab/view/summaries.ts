// Summaries of designs, solutions, results and flows, for notebooks and terminals alike.
import type { Design } from '../../core/model/design'
import type { Floorplan } from '../../floorplan/floorplan'
import { utilization } from '../../core/model/free-space'
import type { Size } from '../../core/model/geometry'
import { macros } from '../../core/model/layout'
import type { Partition } from '../../partition/partition'
import { Placement } from '../../core/model/placement'
import type { Routing } from '../../route/routing'
import type { Violation } from '../../core/model/solution'
import type { Stack } from '../../stack/stack'
import type { FloorplanResult } from '../../floorplan/run'
import type { Flow } from '../../core/run/flow'
import type { Parameter } from '../../core/run/parameters'
import type { PartitionResult } from '../../partition/run'
import type { PlacementResult } from '../../place/run/placement-result'
import type { RunRecord, StageReport } from '../../core/run/record'
import type { RoutingResult } from '../../route/run'
import type { StackResult } from '../../stack/run'
import { percent } from '../ledger/claim'
import type { Timing } from '../../place/timing/timing'
import { type Table, tableOf } from './table'
import { formatValue } from './text'
import { describeChanges } from './trace-axes'

export interface Summary {
  readonly heading: string
  readonly table: Table
  /** Those of the run that it sums up. */
  readonly warnings?: readonly string[]
}

export function summarizeDesign(design: Design): Summary {
  if (design.rows.length === 0) {
    const { cellCount, movable, netCount: nets, pinCount: pins } = design
    const soft = movable.filter((cell) => design.isSoft(cell)).length
    const cells =
      soft > 0 || movable.length < cellCount
        ? {
            'hard blocks': movable.length - soft,
            'soft blocks': soft,
            pads: cellCount - movable.length,
            area: design.movableArea,
          }
        : { cells: cellCount }
    return { heading: design.name, table: tableOf([{ ...cells, nets, pins }]) }
  }
  const layout = Placement.given(design).layout()
  const macroCount = macros(layout).length
  const facts = {
    'standard cells': design.movable.length - macroCount,
    macros: macroCount,
    fixed: design.cellCount - design.movable.length,
    nets: design.netCount,
    pins: design.pinCount,
    rows: design.rows.length,
    core: design.library ? describeMicrons(design.core, design.library.unitsPerMicron) : describeSize(design.core),
    utilization: utilization(layout),
    ...(design.optimum === undefined ? {} : { 'optimal HPWL': design.optimum }),
  }
  return { heading: design.name, table: tableOf([facts]) }
}

function describeMicrons({ width, height }: Size, unitsPerMicron: number): string {
  return `${describeSize({ width: width / unitsPerMicron, height: height / unitsPerMicron })} µm`
}

export function summarizePlacement(placement: Placement): Summary {
  const violations = placement.violations()
  const verdict = violations.length === 0 ? 'legal' : 'not legal'
  return {
    heading: `${placement.design.name}: ${describeHpwl(placement)}, ${verdict}`,
    table: violationTable(violations),
  }
}

export function summarizeResult(result: PlacementResult): Summary {
  const { placement, design, stages, keptStart } = result
  const heading = `${design.name}: ${describeHpwl(placement)}, legal${describeRun(result)}`
  return {
    heading: keptStart ? `${heading}. The flow ended longer, so the start is kept.` : heading,
    table: stageTable(stages),
    warnings: result.warnings,
  }
}

export function summarizeFloorplan(floorplan: Floorplan, run?: FloorplanResult): Summary {
  const { design, hpwl, bounds, deadSpace, goal } = floorplan
  const violations = floorplan.violations()
  const figures = `HPWL ${formatValue(hpwl)}, ${describeSize(bounds)} with ${percent(deadSpace)} dead space`
  const verdict = `${violations.length === 0 ? 'legal' : 'not legal'}${goal.outline ? ` in ${describeSize(goal.outline)}` : ''}`
  return {
    heading: `${design.name}: ${figures}, ${verdict}${describeRun(run)}`,
    table: run ? stageTable(run.stages) : violationTable(violations),
    warnings: run?.warnings,
  }
}

export function summarizePartition(partition: Partition, run?: PartitionResult): Summary {
  const { design, cut, connectivity, weights, bounds, goal } = partition
  const figures = `cut ${formatValue(cut)}${goal.parts > 2 ? `, connectivity ${formatValue(connectivity)}` : ''}`
  const verdict = partition.isLegal ? 'balanced' : 'not legal'
  const cells = weights.map(() => 0)
  for (const part of partition.partOf) cells[part]++
  const rows = weights.map((weight, part) => ({ part, cells: cells[part], weight, ...bounds[part] }))
  return {
    heading: `${design.name}: ${figures}, ${verdict}${describeRun(run)}`,
    table: tableOf(rows),
    warnings: run?.warnings,
  }
}

export function summarizeRouting({ design, grid, figures }: Routing, run?: RoutingResult): Summary {
  const outcome = `overflow ${formatValue(figures.overflow)}, wirelength ${formatValue(figures.wirelength)}`
  return {
    heading: `${design.name}: ${outcome} on ${grid.columns} × ${grid.rows} × ${grid.layers.length} tiles${describeRun(run)}`,
    table: run ? stageTable(run.stages) : tableOf([figures]),
    warnings: run?.warnings,
  }
}

export function summarizeStack(stack: Stack, run?: StackResult): Summary {
  const { design, hpwl, vias, utilization } = stack
  const verdict = run || stack.isLegal ? 'legal' : `illegal: ${stack.violations()[0].message}`
  return {
    heading: `${design.name} on ${utilization.length} tiers: HPWL ${formatValue(hpwl)}, ${formatValue(vias)} vias, ${verdict}${describeRun(run)}`,
    table: run ? stageTable(run.stages) : tableOf(utilization.map((share, tier) => ({ tier, utilization: share }))),
    warnings: run?.warnings,
  }
}

export function summarizeTiming(timing: Timing): Summary {
  const { placement, criticalPath, period, worstSlack, totalNegativeSlack, madeUp, loops, unclocked } = timing
  const isTimed = timing.endpoints.length > 0
  const ps = (time: number): string => `${formatValue(Math.round(time))} ps`
  const sentences = [
    `${placement.design.name}: ${isTimed ? `critical path ${ps(criticalPath)}` : 'no path is timed'}`,
    placement.design.library &&
      !placement.design.library.timing &&
      'Its delays are made up, since it was loaded with no Liberty file',
    isTimed &&
      period !== criticalPath &&
      `Worst slack ${ps(worstSlack)}, total negative slack ${ps(totalNegativeSlack)}`,
    madeUp.drivers > 0 && `The drivers of ${formatValue(madeUp.drivers)} nets were guessed`,
    madeUp.registers > 0 && `${formatValue(madeUp.registers)} registers were made up`,
    unclocked.length > 0 && `No clock reaches ${formatValue(unclocked.length)} registers, such as ${unclocked[0]}`,
    loops.length > 0 &&
      `${formatValue(loops.length)} loops were broken, the first from ${loops[0].from} to ${loops[0].to}`,
  ]
  const rows = timing.paths(5).map(({ delay, slack, cells }) => ({
    from: cells[0].cell,
    to: cells.at(-1)!.cell,
    cells: cells.length,
    delay,
    slack,
  }))
  return { heading: `${sentences.filter(Boolean).join('. ')}.`, table: tableOf(rows) }
}

export function summarizeFlow(flow: Flow<unknown>): Summary {
  const { parameters } = flow
  const rows = flow.parts.flatMap(({ name, use }) => [
    [name, use.name, '', use.summary ?? ''],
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

function stageTable(stages: readonly StageReport[]): Table {
  return tableOf(stages.map((stage) => ({ ...stage, seconds: Number(stage.seconds.toFixed(2)) })))
}

function violationTable(violations: readonly Violation[]): Table {
  const kinds = [...new Set(violations.map(({ kind }) => kind))].map((kind) => {
    const found = violations.filter((violation) => violation.kind === kind)
    return { violation: kind, count: found.length, 'for example': found[0].message }
  })
  return tableOf(kinds)
}

function describeRun(run?: RunRecord<unknown>): string {
  if (!run) return ''
  const origin = [`flow ${run.flow.name}`, `seed ${run.seed}`, describeChanges(run)].filter(Boolean)
  return `, in ${run.seconds.toFixed(1)} s (${origin.join(', ')})`
}

function describeSize({ width, height }: Size): string {
  return `${formatValue(width)} × ${formatValue(height)}`
}

function describeHpwl({ hpwl, design: { optimum, library } }: Placement): string {
  const microns = library ? ` (${formatValue(Number((hpwl / library.unitsPerMicron).toFixed(1)))} µm)` : ''
  return `HPWL ${formatValue(hpwl)}${microns}${optimum ? ` (${(hpwl / optimum).toFixed(3)} × the optimum)` : ''}`
}

function rangeOf({ choices, min, max }: Parameter): string {
  if (choices) return choices.join(', ')
  return min === undefined && max === undefined ? '' : `${min ?? '-∞'} to ${max ?? '∞'}`
}
