import { readdirSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { pekoCircuits } from './peko-degrees'

/** A design that `load` knows by name. */
export interface Dataset {
  readonly name: string
  readonly source: 'generated' | 'file' | 'missing'
  readonly about: string
  /** Its file, where it was found. */
  readonly path?: string
}

const LEADING_FILES = [/\.aux(\.gz)?$/, /\.blocks(\.gz)?$/, /\.yal(\.gz)?$/]
const GRAPH_FILE = /\.(hgr|graph)(\.gz)?$/

const ibm = (count: number): string[] => Array.from({ length: count }, (_, i) => `ibm${String(i + 1).padStart(2, '0')}`)

const SUITES: Record<string, { about: string; designs: string[] }> = {
  ispd04: { about: 'IBM standard-cell circuits (Viswanathan and Chu, ISPD 2004)', designs: ibm(18) },
  'ibm-place2': {
    about: 'IBM-PLACE 2.0 (Yang, Choi and Sarrafzadeh, ISPD 2002)',
    designs: ['ibm01-cu85', 'ibm07-cu90'],
  },
  iccad04: {
    about: 'IBM-MSwPins, movable macros (Adya, Chaturvedi, Roy, Papa and Markov, ICCAD 2004)',
    designs: ibm(18),
  },
  'iccad04-original': { about: 'IBM-MSwPins with its pads outside the core, as first published', designs: ['ibm05'] },
  ispd02: { about: 'IBM-MS, movable macros (Adya and Markov, ISPD 2002)', designs: ibm(18) },
  'ispd98-hgr': { about: 'ISPD98 circuits as hypergraphs (Alpert, ISPD 1998)', designs: [] },
  walshaw: { about: 'Graphs of the partitioning archive (Soper, Walshaw and Cross)', designs: [] },
  'gsrc-hard': { about: 'GSRC floorplans, hard blocks', designs: ['n100', 'n200', 'n300'] },
  'gsrc-soft': { about: 'GSRC floorplans, soft blocks', designs: ['n100', 'n200', 'n300'] },
  mcnc: { about: 'MCNC floorplans', designs: ['ami33', 'ami49', 'apte', 'xerox'] },
  'hb-plus': {
    about: 'HB+ floorplans, hard and soft blocks (Ng, Markov, Aggarwal and Ramachandran, ISPD 2006)',
    designs: ['ibm01'],
  },
  peko: { about: 'PEKO instances as files (construction by Chang, Cong and Xie)', designs: [] },
}

/** The folders in PLACELAB_DATA, which is a list like PATH. */
export function dataFolders(): string[] {
  return (process.env.PLACELAB_DATA ?? '').split(delimiter).filter(Boolean)
}

/**
 * Every design that `load` knows by name: the generated ones, the catalogued suites, and whatever else lies in
 * PLACELAB_DATA as SUITE/DESIGN/*.aux (or .blocks, or .yal), SUITE/DESIGN.hgr or SUITE/DESIGN.graph.
 *
 * @example
 * datasets().filter(({ source }) => source === 'file').map(({ name }) => name)
 */
export function datasets(): Dataset[] {
  const known = new Map<string, Dataset>()
  for (const { design: name, cells } of pekoCircuits()) {
    known.set(name, { name, source: 'generated', about: `PEKO, ${cells} cells, with a known optimum` })
  }
  for (const [suite, { about, designs }] of Object.entries(SUITES)) {
    for (const design of designs)
      known.set(`${suite}/${design}`, { name: `${suite}/${design}`, source: 'missing', about })
  }
  for (const folder of dataFolders().reverse()) {
    for (const suite of entries(folder)) {
      for (const design of entries(join(folder, suite))) {
        const files = entries(join(folder, suite, design))
        const aux = LEADING_FILES.map((ending) => files.find((file) => ending.test(file))).find(Boolean)
        if (!aux && !GRAPH_FILE.test(design)) continue
        const name = `${suite}/${design.replace(GRAPH_FILE, '')}`
        known.set(name, {
          name,
          source: 'file',
          about: SUITES[suite]?.about ?? '',
          path: join(folder, suite, design, aux ?? ''),
        })
      }
    }
  }
  return [...known.values()]
}

function entries(folder: string): string[] {
  try {
    return readdirSync(folder).sort()
  } catch {
    return []
  }
}
