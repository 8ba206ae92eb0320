// danfo gives wrong answers on tables with gaps, and on sorted ones. Its methods build their results from its own classes,
// so no subclass could follow a table through them. The classes themselves are mended, and the version is pinned.
import { mendElementwise } from './elementwise'
import { mendGrouping } from './grouping'
import { mendJoining } from './joining'
import { mendSelection } from './selection'
import { mendStatistics } from './statistics'
import { mendStorage } from './storage'
import { classes, danfoFile, type DanfoModule } from './tables'
import { supplyTensorflow } from './tensorflow'

type Mend = (danfo: DanfoModule) => void

const mends: Mend[] = [mendStorage, mendSelection, mendStatistics, mendElementwise, mendGrouping, mendJoining]
const entry = require.resolve('danfojs')
let danfo: DanfoModule | undefined

/** The first call takes a second or two. */
export function loadDanfo(): DanfoModule {
  if (danfo) return danfo
  if (Object.getOwnPropertyDescriptor(require.cache, entry)?.get) delete require.cache[entry]
  supplyTensorflow(entry)
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use, and synchronously
  danfo = require('danfojs') as DanfoModule
  Object.assign(classes, { DataFrame: danfoFile('core/frame').default, Series: danfoFile('core/series').default })
  for (const mend of mends) mend(danfo)
  return danfo
}

/** Adds what only a later layer can: files and figures. It is applied when danfo loads, whoever imports it. */
export function extendDanfo(mend: Mend): void {
  mends.push(mend)
  if (danfo) mend(danfo)
  else if (Object.getOwnPropertyDescriptor(require.cache, entry)?.value) loadDanfo()
  // Node looks in this cache before it loads a module. Loading danfo now would slow every command by two seconds.
  else
    Object.defineProperty(require.cache, entry, { configurable: true, get: () => loadDanfo() && require.cache[entry] })
}
