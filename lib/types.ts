// The types that the signatures of the API mention. They are promised for good, like the rest of it.
export type { PublishedTable } from '../datasets/tables'
export type { FreeOptions, InflateOptions } from '../datasets/transforms'
export type { ChipOptions } from './core/formats/chip-options'
export type { DieOptions } from './core/formats/lefdef/floorplan'
export type { Gain } from './core/kernels/spectral-filter'
export type { Chip, EdgeSpacing, Point, PortSlot, SiteRows } from './core/model/chip'
export type { ConstraintKind, Interval, Relation, Side } from './core/model/constraints'
export type { DensityOptions } from './core/model/density'
export type { Rects } from './core/model/geometry'
export type { RawNets } from './core/model/hypergraph'
export type { Shapes } from './core/model/layout'
export type {
  Clock,
  LibertyArc,
  LibertyCell,
  LibertyPin,
  LibraryTiming,
  Logic,
  LookupTable,
  PathEnd,
  PortDelay,
  RiseFall,
  Thresholds,
  TimingConstraints,
  TimingException,
} from './core/model/liberty'
export type { RoutingGrid, RoutingLayer, RoutingResources } from './core/model/routing-grid'
export type { DelayModel, TimingData } from './core/model/timing-data'
export type { Die, TwoDies } from './core/model/two-dies'
export type { Work } from './core/run/awaiting'
export type { FlowPart } from './core/run/flow-part'
export type { FlowJson, PartJson } from './core/run/flow'
export type { Values } from './core/run/parameters'
export type { PluginKind } from './core/run/plugin'
export type { Change, Moment, RunRecord } from './core/run/record'
export type { ReweightingTerm, TargetDensityMap } from './core/run/reweighting'
export type { RunState } from './core/run/run'
export type { Level } from './core/run/stage'
export type { ActiveTerm } from './core/run/term'
export type { BlockSource } from './floorplan/blocks'
export type { Packing } from './floorplan/packing/packing'
export type { FloorplanTarget } from './floorplan/task'
export type { Several } from './lab/study/grid'
export type { StudyWorker, WorkerOptions } from './lab/study/jobs/worker'
export type { RunName } from './lab/study/reopen'
export type { RunnerOptions } from './lab/study/runner'
export type { BaselineOptions } from './lab/study/stats/comparison'
export type { Ranges } from './lab/study/tune/space'
export type { Solutions, TuneByName } from './lab/study/tune/tune'
export type { TableFormat } from './lab/view/export'
export type { Ghost } from './lab/view/ghosts'
export type { PlotlySpec } from './lab/view/plotly-page'
export type { CongestionOptions } from './lab/view/plots/congestion'
export type { ConvergenceOptions, Traced } from './lab/view/plots/convergence'
export type { FloorplanPlotOptions } from './lab/view/plots/floorplan'
export type { LayoutsOptions } from './lab/view/plots/layout'
export type { PathOptions } from './lab/view/plots/paths'
export type { Representation } from './lab/view/plots/representation'
export { LAYERS } from './lab/view/viewer/scene'
export type { Reproduced } from './papers/reproduce'
export { DEMAND_MODELS, type DemandModel } from './place/congestion/demand'
export type { ConstraintOptions } from './place/constraints/macro-samples'
export type { RelationOptions } from './place/constraints/samples'
export { BALANCE_RULES } from './place/global/engine/schedule'
export type { GradientCheck } from './place/global/gradient-check'
export type { Route, RoutingFigures } from './route/routing'
export type { Tiers } from './stack/tiers'
