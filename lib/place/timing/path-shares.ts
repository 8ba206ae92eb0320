import type { SimpleTiming } from './simple-timing'

/** For each net: the share of all paths that pass it, where a path counts as exp(delay / `softness`). */
export function pathShares(timing: SimpleTiming, softness: number): Float64Array {
  const { graph, arrival, endpoints } = timing
  const { order, inputs, isEndpoint, pinNet, design } = graph
  // The weight of the paths into each cell, relative to the longest of them so that exp cannot overflow.
  const reaching = new Float64Array(design.cellCount)
  const through = (pin: number, latest: number): number =>
    reaching[graph.sourceOf(pin)] * Math.exp((timing.arrivalAt(pin) - latest) / softness)
  const eachInput = (cell: number, visit: (pin: number, paths: number) => void): void => {
    const latest = arrival[cell] - timing.delayOf(cell)
    for (let at = inputs.start[cell]; at < inputs.start[cell + 1]; at++)
      if (!isEndpoint[inputs.items[at]]) visit(inputs.items[at], through(inputs.items[at], latest))
  }
  for (const cell of order) {
    eachInput(cell, (_, paths) => (reaching[cell] += paths))
    reaching[cell] ||= 1
  }
  const [ofNet, ofCell] = [new Float64Array(design.netCount), new Float64Array(design.cellCount)]
  const pass = (pin: number, share: number): void => {
    ofNet[pinNet[pin]] += share
    ofCell[graph.sourceOf(pin)] += share
  }
  const total = endpoints.reduce((sum, pin) => sum + through(pin, timing.criticalPath), 0)
  for (const pin of endpoints) pass(pin, through(pin, timing.criticalPath) / total)
  for (const cell of order.toReversed())
    eachInput(cell, (pin, paths) => pass(pin, (ofCell[cell] * paths) / reaching[cell]))
  return ofNet
}
