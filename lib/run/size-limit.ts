import { totalmem } from 'node:os'
import { GRID_SIDES } from '../compute/charge-grid'
import { MOST_BYTES } from '../compute/workspace'
import { InputError } from '../model/errors'

export interface Counts {
  readonly cellCount: number
  readonly netCount: number
  readonly pinCount: number
}

/** What global placement keeps in the kernels' memory, with fillers for 15% of white space. More of it takes more. */
const KERNEL_BYTES = { cell: 90, net: 10, pin: 24, bin: 32 }
/** The peak of the whole process under the leanest flow, fitted to PEKO of 1 and of 18 million cells. */
const PROCESS_BYTES = { cell: 450, net: 50, pin: 100 }

/** Refuses a design that would run out of memory, which could take minutes and end the process. */
export function requireFit(name: string, counts: Counts, machineBytes: number = machineMemory()): void {
  const { cellCount, netCount, pinCount } = counts
  const bytes = ({ cell, net, pin }: typeof PROCESS_BYTES): number => cell * cellCount + net * netCount + pin * pinCount
  const bins = Math.min(cellCount, GRID_SIDES.at(-1)! ** 2)
  const limits = [
    { need: bytes(KERNEL_BYTES) + KERNEL_BYTES.bin * bins, have: MOST_BYTES, who: 'WebAssembly can address' },
    { need: bytes(PROCESS_BYTES), have: machineBytes, who: 'this machine has' },
  ]
  const [{ need, have, who }] = limits.sort((a, b) => b.need / b.have - a.need / a.have)
  if (need <= have) return
  const gigabytes = (amount: number): string => `${(amount / 2 ** 30).toFixed(1)} GB`
  throw new InputError(
    `${name} is too large to place: its ${cellCount} cells and ${pinCount} pins need ${gigabytes(need)}, and ${who} ` +
      `${gigabytes(have)}. The limit for such a design is about ${Number(((cellCount * have) / need).toPrecision(2))} cells.`,
  )
}

/** A container may allow less than the machine has. */
function machineMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity)
}
