import { Hypergraph } from '../../lib/model/hypergraph'

/** From lists of vertices. Weights are 1 unless given. */
export function graphOf(vertexCount, nets, { vertexWeight, netWeight } = {}) {
  const netStart = [0]
  for (const net of nets) netStart.push(netStart.at(-1) + net.length)
  return new Hypergraph(Float64Array.from(vertexWeight ?? Array(vertexCount).fill(1)), {
    netStart: Int32Array.from(netStart),
    netWeight: Float64Array.from(netWeight ?? nets.map(() => 1)),
    pins: Int32Array.from(nets.flat()),
  })
}

/** Each net's vertices. */
export function netsOf({ netStart, netWeight, pins }) {
  return Array.from(netWeight, (_, net) => [...pins.subarray(netStart[net], netStart[net + 1])])
}
