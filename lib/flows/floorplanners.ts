import { bTree, sequencePair } from '../floorplan/flows/annealed'
import { defer, deferPrinted } from '../papers/defer/recipe'
import { imf, imfAff, imfPrinted } from '../papers/imf/recipe'
import { mbTree, mbTreePrinted } from '../papers/mb-tree/recipe'
import { patoma, patomaPrinted } from '../papers/patoma/recipe'
import { defaultFloorplanner } from '../floorplan/flows/default'

const printed = { deferPrinted, patomaPrinted, imfPrinted, mbTreePrinted }

/**
 * The built-in flows for `floorplan`.
 *
 * @example
 * await floorplan(design, { flow: floorplanners.defer.with({ 'pack.mirroring': false }) })
 */
export const floorplanners = Object.freeze({
  default: defaultFloorplanner,
  defer,
  patoma,
  imf,
  imfAff,
  mbTree,
  bTree,
  sequencePair,
  ...printed,
})
