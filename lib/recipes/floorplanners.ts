import { shifting } from '../floorplan/compaction'
import { deferredSlicing } from '../floorplan/defer/defer'
import { mirroring } from '../floorplan/orientation'
import { overlapAnnealing } from '../floorplan/overlap/overlap-annealing'
import { repacking } from '../floorplan/repacking'
import { softSizing } from '../floorplan/soft-sizing'
import { bTree, sequencePair } from './annealed-floorplans'
import { defer } from './defer'
import { floorplanFlow } from './floorplan-flow'
import { imf, imfAff } from './imf'
import { mbTree } from './mb-tree'
import { patoma } from './patoma'

/** Our own. No stage gives up a floorplan that fits for one that does not, or a shorter for a longer. */
const defaultFloorplanner = floorplanFlow('default', {
  pack: deferredSlicing,
  anneal: overlapAnnealing,
  repack: repacking,
  size: softSizing,
  shift: shifting,
  mirror: mirroring,
})

const all = { default: defaultFloorplanner, defer, patoma, imf, imfAff, mbTree, bTree, sequencePair }

/**
 * The built-in flows for `floorplan`.
 *
 * @example
 * await floorplan(design, { flow: floorplanners.defer.with({ 'pack.mirroring': false }) })
 */
export const floorplanners: Readonly<typeof all> = Object.freeze(all)
