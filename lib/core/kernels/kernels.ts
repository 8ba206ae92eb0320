import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { packageRoot } from '../../package'

type Floats = Float32Array
type Doubles = Float64Array
type Ints = Int32Array
type Scatter = [grid: Ints, first: number, positions: Floats, sizes: Floats, densities: Floats, unit: number]
type Gather = [grid: Ints, positions: Floats, sizes: Floats, densities: Floats, potential: Floats, gradient: Floats]

/** The arguments of each kernel in `assembly/`, after its task. Arrays are passed by address. */
export interface Kernels {
  weightedAverage: [nets: Ints, positions: Floats, scratch: Floats, scratchBytes: number, gamma: number]
  logSumExp: Kernels['weightedAverage']
  chks: Kernels['weightedAverage']
  halfPerimeter: [nets: Ints, positions: Floats, scratch: Floats, scratchBytes: number]
  lpNorm: [nets: Ints, positions: Floats, scratch: Floats, scratchBytes: number, gamma: number, shift: number]
  boundToBoundWeights: [nets: Ints, positions: Floats, springs: Floats, ends: Ints, shortest: number]
  boundToBoundApply: [nets: Ints, vector: Floats, springs: Floats, ends: Ints, withOffsets: number]
  starDiagonal: [nets: Ints, scale: number, isClique: number]
  starApply: [nets: Ints, vector: Floats, scale: number, isClique: number, withOffsets: number]
  gatherPins: [nets: Ints, sums: Floats]
  netLengths: [
    list: Ints,
    netStart: Ints,
    netWeight: Doubles,
    pinObject: Ints,
    pinOffset: Doubles,
    centres: Doubles,
    lengths: Doubles,
  ]
  scatterCharge: [...charge: Scatter, scratch: Floats]
  collectCharge: [grid: Ints, density: Floats, base: Floats, unit: number, target: number]
  gatherForce: [...force: Gather, scratch: Floats]
  scatterBell: [...charge: Scatter, radius: number, scratch: Floats]
  gatherBell: [...force: Gather, radius: number, scratch: Floats]
  padMap: [grid: Ints, map: Floats, padded: Floats, level: number]
  mapEnergy: [grid: Ints, density: Floats, potential: Floats, level: number]
  forwardRows: [grid: Ints, values: Floats, strips: Floats, table: Floats, scratch: Floats]
  filterColumns: [grid: Ints, gains: Floats, strips: Floats, table: Floats, scratch: Floats]
  inverseRows: [grid: Ints, padded: Floats, strips: Floats, table: Floats, scratch: Floats]
  dot: [a: Floats, b: Floats]
  addScaled: [out: Floats, a: Floats, b: Floats, scaleX: number, scaleY: number]
  addProduct: [out: Floats, a: Floats, b: Floats, c: Floats]
  combine: [out: Floats, p: number, a: Floats, q: number, b: Floats]
  copy: [out: Floats, a: Floats]
  multiply: [out: Floats, a: Floats, b: Floats]
  divide: [out: Floats, a: Floats, b: Floats, epsilon: number]
  squareRoot: [out: Floats, a: Floats]
  project: [point: Floats, last: Floats, reach: Floats, slack: number]
  precondition: [
    direction: Floats,
    wire: Floats,
    density: Floats,
    pinWeight: Floats,
    area: Floats,
    penalty: number,
    areaWeight: number,
  ]
  attractToRows: [
    positions: Floats,
    drops: Floats,
    periods: Floats,
    weights: Floats,
    gradient: Floats,
    phase: number,
    strength: number,
  ]
  annealTiles: [
    chip: Ints,
    rowHeight: number,
    sweeps: number,
    temperature: number,
    reach: number,
    keepsArea: number,
    seed: number,
  ]
  shiftTiles: [chip: Ints, rowHeight: number]
  peakArithmetic: [rounds: number, one: number]
  nesterovStep: [major: Floats, lookahead: Floats, direction: Floats, reach: Floats, step: number, momentum: number]
}

let compiled: WebAssembly.Module | undefined

/** @internal */
export function kernelModule(): WebAssembly.Module {
  return (compiled ??= new WebAssembly.Module(readFileSync(join(packageRoot, 'dist', 'kernels.wasm'))))
}
