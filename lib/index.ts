// The public API. Whatever is exported here is promised for good, and test/api/ holds a report of it.

// Designs
export { type Dataset, datasets } from '../datasets/catalogue'
export { load, type LoadOptions } from '../datasets/load'
export { optimalPlacement, peko, type PekoOptions } from '../datasets/peko'
export type { NetDegrees } from '../datasets/peko-degrees'
export { tiling, type TilingOptions } from '../datasets/tiling'
export { constrain } from './core/model/constrain'
export type { Constraint } from './core/model/constraints'
export { CellKind, Design, type DesignData, type Row } from './core/model/design'
export { DesignBuilder } from './core/model/design-builder'
export { type Box, ORIENTATIONS, type Size } from './core/model/geometry'
export type { CellLibrary, Master, MasterPin } from './core/model/library'
export { Rails, Symmetry } from './core/model/rails'
export { type GridOptions, routingProblem } from './route/grid'
export type { TimingOptions } from './place/timing/model'
/** Functions that take a design and give another: fuller, constrained, or with your own delays. */
export * as transform from './transform'

// The five tasks
export { floorplan, type FloorplanOptions } from './floorplan/task'
export type { TaskOptions } from './core/run/options'
export { partition, type PartitionOptions } from './partition/task'
export { place, type PlaceOptions } from './place/task'
export { route, type RouteOptions } from './route/task'
export { stack, type StackOptions } from './stack/task'

// Their runs and results
export { InputError, NoLegalResultError } from './core/model/errors'
export { type FloorplanResult, type FloorplanRun, NoFitError } from './floorplan/run'
export type { PartitionResult, PartitionRun } from './partition/run'
export type { PlacementResult } from './place/run/placement-result'
export type { PlacementRun } from './place/run/placement-run'
export type { StageReport, Step } from './core/run/record'
export type { RunResult } from './core/run/result'
export type { RoutingResult, RoutingRun } from './route/run'
export { CancelledError, type Run, type RunOptions } from './core/run/run'
export type { StackResult, StackRun } from './stack/run'

// Their solutions, and what is measured on them
export type { Demand } from './place/congestion/demand'
export { type DemandOptions, wireDemand } from './place/congestion/estimate'
export { Floorplan, type FloorplanGoal } from './floorplan/floorplan'
export { comparePlacements, type PlacementComparison } from './lab/compare/comparison'
export type { Layout } from './core/model/layout'
export { Partition, type PartitionGoal } from './partition/partition'
export { type Placed, Placement } from './core/model/placement'
export { Routing } from './route/routing'
export type { Solution, Violation } from './core/model/solution'
export { Stack } from './stack/stack'
export { timing, type Timing, type TimingPath } from './place/timing/timing'

// Files
export { readFloorplan, writeFloorplan } from './floorplan/files'
export { writeBookshelf } from './core/formats/bookshelf/write'
export { readConstraints, writeConstraints } from './core/formats/constraints'
export { readPartition, writePartition } from './partition/files'
export { writeSpef } from './place/timing/sta/spef'
export { writeVerilog } from './core/formats/verilog/write'
export { readPlacement, writePlacement } from './core/formats/placements'
export { writeDesign } from './core/formats/write-design'
export { writeRouting } from './route/files'
export { readStack, writeStack } from './stack/files'

// Flows, and the built-in parts
export { multilevel } from './place/global/multilevel/multilevel'
export { aroundMacros } from './place/macro/large-macros'
export { floorplanners } from './flows/floorplanners'
export { flows, loadFlow } from './flows/flows'
export { partitioners } from './flows/partitioners'
export { routers } from './flows/routers'
export { stackers } from './flows/stackers'
export { stages } from './place/flows/stages'
export { terms } from './place/flows/terms'
export { withConstraints } from './place/flows/with-constraints'
export { withMacroPlacer } from './place/flows/with-macro-placer'
export { Flow } from './core/run/flow'
export type { Difference } from './core/run/flow-diff'
export type { Parameter, Settings } from './core/run/parameters'

// Outside programs
export {
  external,
  type ExternalOptions,
  externalStage,
  type ExternalTask,
  type ProgramOptions,
} from './external/external'

// Parts of your own
export { z } from 'zod'
export type { ClusterGoal, Clustering } from './core/cluster/clustering'
export type { Clusters, Hypergraph } from './core/model/hypergraph'
export type { Random } from './core/numeric/random'
export { TrialMoves } from './place/detail/trial-moves'
export { checkGradient } from './place/global/gradient-check'
export { objectiveAt, type ObjectiveOptions, type ObjectiveValues } from './place/objective-at'
export { FreeSites } from './place/legalize/free-sites'
export { type AsyncStage, defineStage, type Progress, type Stage, type StageContext } from './core/run/stage'
export type { Advice, Adviser, Reweighter, Reweighting } from './core/run/reweighting'
export { defineTerm, type Gradient, type Term } from './core/run/term'
export type { Bins, DensityModel, DensityPenalty } from './place/global/engine/density-model'
export { defineDensity } from './place/global/engine/density-model'
export { defineOptimizer, type Minimization, type Optimizer } from './place/global/engine/optimizer'
export { type BalanceRule, defineSchedule, type Schedule, type ScheduleState } from './place/global/engine/schedule'
export type { VectorOps } from './place/global/engine/vector-ops'
export { defineWirelength, type OwnWirelength } from './place/run/wirelength-term'

// Floorplan representations
export type { BlockShape } from './floorplan/blocks'
export { BStarTree, type TreeLinks } from './floorplan/packing/b-star-tree'
export { SequencePair } from './floorplan/packing/sequence-pair'
export { ShapeCurve } from './floorplan/slicing/shape-curve'
export { type Nesting, SlicingTree } from './floorplan/slicing/slicing-tree'

// Studies, and the papers
export { type PublishedResult, publishedResults } from '../datasets/published-results'
export { publishedTable, type PublishedTableEntry, publishedTables } from '../datasets/tables'
export { type RivalResults, rivalResults } from '../datasets/rivals'
export { startWorker } from './lab/study/jobs/worker'
export type { Claim, Evidence, Experiment, Finding, Measure, Verdict } from './lab/ledger/claim'
export { judge, type Judging } from './lab/ledger/judge'
export type { Case } from './lab/ledger/rule'
export type { Reproduction } from './papers/reproduction'
export { claims } from './papers/claims'
export { reproduce, type ReproduceOptions } from './papers/reproduce'
export { reopen, rerun } from './lab/study/reopen'
/** Statistics on the table of a study: summaries, ratios, significance and scaling. */
export * as stats from './lab/study/stats'
export type { Start, Starts } from './lab/study/starts'
export { study, type StudyOptions } from './lab/study/study'
export { tune, type TuneOptions, type Tuning } from './lab/study/tune/tune'

// Tables and figures
import './lab/view/danfo-types'
export { dataFrame, type Tabular } from './core/tables/data-frame'
export { formatTable, saveTable } from './lab/view/export'
export { Figure } from './lab/view/figure'
export type { PaperOptions } from './lab/view/paper-style'
export { paperTable, type PaperTable, type PaperTableOptions, type PublishedColumn } from './lab/view/paper-table'
export type { CompareOptions } from './lab/view/plots/layout'
export type { ColorBy } from './lab/view/viewer/colorings'
export type { LayoutOptions } from './lab/view/viewer/layout-view'
export type { Layer } from './lab/view/viewer/scene'
export type { Selection, ViewWindow } from './lab/view/viewer/selection'
export { interact, type Interaction } from './lab/view/interaction'
/** Figures of solutions, runs and studies. Each gives a `Figure`. */
export * as plot from './lab/view/plot'
export { display } from './lab/view/render'
export { input } from './core/run/input'

export * from './types'
export { version } from './package'
