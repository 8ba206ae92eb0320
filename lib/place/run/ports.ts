// Ports that came without a place go to the slots on the die's edge where their nets are shortest.
import { groupBy, indices, ownersOf, sortedBy } from '../../core/model/arrays'
import { boundingBox, type Box } from '../../core/model/geometry'
import type { Placement } from '../../core/model/placement'
import { Assignment } from '../../core/numeric/assignment'

/** A matching takes cubic time, so it is solved for this many ports at once, among this many of their best slots. */
const [BATCH, CANDIDATES] = [192, 1024]
/** All slots beside a net's box are equally good. This much of the distance from its centre decides between them. */
const TIE_BREAK = 1e-3

/** The same placement, of a design in which no net reaches a free port. Such a pin lies on another pin of its net instead. */
export function withoutFreePorts(placement: Placement): Placement {
  const { design } = placement
  const free = new Set(design.chip!.freePorts)
  const [pinCell, pinX, pinY] = [design.pinCell.slice(), design.pinX.slice(), design.pinY.slice()]
  ownersOf(design.netStart).forEach((net, pin) => {
    if (!free.has(pinCell[pin])) return
    const first = design.netStart[net]
    const other = design.pinCell.subarray(first, design.netStart[net + 1]).findIndex((cell) => !free.has(cell))
    if (other >= 0)
      [pinCell[pin], pinX[pin], pinY[pin]] = [pinCell[first + other], pinX[first + other], pinY[first + other]]
  })
  return placement.recast({ pinCell, pinX, pinY })
}

/** Least-cost matchings of the free ports to slots. A batch has no two ports of one net, so each matching is exact. */
export function* assignPorts(placement: Placement, netWeight: Float64Array): Generator<void, void> {
  const { design, x, y, width, height, pinX, pinY } = placement.layout()
  const { freePorts, portSlots } = design.chip!
  const slotX = Float64Array.from(portSlots, (slot) => slot.x + slot.width / 2)
  const slotY = Float64Array.from(portSlots, (slot) => slot.y + slot.height / 2)
  const [pinsOf, netOfPin] = [groupBy(design.pinCell, design.cellCount), ownersOf(design.netStart)]
  const netOf = (port: number): number =>
    pinsOf.start[port] < pinsOf.start[port + 1] ? netOfPin[pinsOf.items[pinsOf.start[port]]] : -1
  const boxWithout = (port: number, net: number): Box | undefined => {
    const points: Box[] = []
    for (let pin = design.netStart[net]; pin < design.netStart[net + 1]; pin++) {
      const cell = design.pinCell[pin]
      if (cell !== port)
        points.push({
          x: x[cell] + width[cell] / 2 + pinX[pin],
          y: y[cell] + height[cell] / 2 + pinY[pin],
          width: 0,
          height: 0,
        })
    }
    return points.length > 0 ? boundingBox(points) : undefined
  }
  /** What each slot would add to the length of a port's net. */
  const costOf = (port: number): ((slot: number) => number) => {
    const box = boxWithout(port, netOf(port))
    if (!box) return () => 0
    const [weight, halfWidth, halfHeight] = [netWeight[netOf(port)], box.width / 2, box.height / 2]
    const [centreX, centreY] = [box.x + halfWidth, box.y + halfHeight]
    return (slot) => {
      const across = Math.abs(slotX[slot] - centreX)
      const up = Math.abs(slotY[slot] - centreY)
      return weight * (Math.max(0, across - halfWidth) + Math.max(0, up - halfHeight)) + TIE_BREAK * (across + up)
    }
  }

  const slotAt = new Map(Array.from(slotX, (across, slot) => [`${across} ${slotY[slot]}`, slot]))
  const holder = new Int32Array(portSlots.length).fill(-1)
  const slotOf = (port: number): number => slotAt.get(`${x[port]} ${y[port]}`) ?? -1
  for (const port of freePorts) if (slotOf(port) >= 0) holder[slotOf(port)] = port
  const matching = new Assignment(CANDIDATES, BATCH)
  for (const batch of batchesOf(sortedBy(freePorts, slotOf), netOf)) {
    const costs = batch.map(costOf)
    const regret = slotX.map(() => Infinity)
    for (const cost of costs) {
      const all = slotX.map((_, slot) => cost(slot))
      const least = all.reduce((a, b) => Math.min(a, b))
      all.forEach((own, slot) => (regret[slot] = Math.min(regret[slot], own - least)))
    }
    // Their own slots stay among the candidates, so that no matching is worse than the last.
    for (const port of batch) if (holder[slotOf(port)] === port) [holder[slotOf(port)], regret[slotOf(port)]] = [-1, -1]
    const open = sortedBy(
      indices(holder.length, (slot) => holder[slot] < 0),
      (slot) => regret[slot],
    ).subarray(0, CANDIDATES)
    costs.forEach((cost, row) =>
      open.forEach((slot, column) => (matching.cost[row * open.length + column] = cost(slot))),
    )
    const rowOf = matching.solve(open.length, batch.length)
    open.forEach((slot, column) => {
      if (rowOf[column] < 0) return
      const port = (holder[slot] = batch[rowOf[column]])
      ;[x[port], y[port]] = [slotX[slot], slotY[slot]]
    })
    yield
  }
}

function batchesOf(ports: Int32Array, netOf: (port: number) => number): number[][] {
  const batches: { ports: number[]; nets: Set<number> }[] = []
  for (const port of ports) {
    const net = netOf(port)
    const batch = batches.find(({ ports, nets }) => ports.length < BATCH && (net < 0 || !nets.has(net)))
    if (!batch) batches.push({ ports: [port], nets: new Set([net]) })
    batch?.ports.push(port)
    batch?.nets.add(net)
  }
  return batches.map((batch) => batch.ports)
}
