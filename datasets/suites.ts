/** What is known of a suite, besides the files that sources.csv pins. */
export interface Suite {
  /** What it is, and whom to cite. */
  readonly about: string
  readonly designs?: readonly string[]
  /** The publisher's archive of a design, which may hold others too. */
  readonly archive?: (design: string) => string
  /** The publisher's folder of loose .blocks, .nets and .pl files. */
  readonly loose?: string
  readonly targetDensity?: (design: string) => number
}

const numbered = (stem: string, count: number): string[] => Array.from({ length: count }, (_, i) => `${stem}${i + 1}`)
const IBM = numbered('', 18).map((number) => `ibm${number.padStart(2, '0')}`)
const GSRC = ['n10', 'n30', 'n50', 'n100', 'n200', 'n300']
const CONTESTS = 'https://www.ispd.cc/contests'
const MICHIGAN = 'vlsicad.eecs.umich.edu/BK'
const DENSITIES: Partial<Record<string, number>> = { adaptec5: 0.5, newblue2: 0.9, newblue4: 0.5, newblue5: 0.5 }

export const SUITES: Readonly<Partial<Record<string, Suite>>> = {
  ispd2005: {
    about: 'ISPD 2005 placement contest (Nam, Alpert, Villarrubia, Winter and Yildiz, ISPD 2005)',
    designs: [...numbered('adaptec', 4), ...numbered('bigblue', 4)],
    archive: (design) =>
      `${CONTESTS}/05/ispd05-contest/${['adaptec1', 'adaptec3'].includes(design) ? '' : 'benchmarks/'}${design}.tar.gz`,
  },
  ispd2006: {
    about: 'ISPD 2006 placement contest, with density targets (Nam, ISPD 2006)',
    designs: ['adaptec5', ...numbered('newblue', 7)],
    archive: (design) => `${CONTESTS}/06/contest/${design}.tar.gz`,
    targetDensity: (design) => DENSITIES[design] ?? 0.8,
  },
  ispd04: { about: 'IBM standard-cell circuits (Viswanathan and Chu, ISPD 2004)', designs: IBM },
  'ibm-place2': { about: 'IBM-PLACE 2.0 (Yang, Choi and Sarrafzadeh, ISPD 2002)' },
  iccad04: { about: 'IBM-MSwPins, movable macros (Adya, Chaturvedi, Roy, Papa and Markov, ICCAD 2004)', designs: IBM },
  'iccad04-original': {
    about:
      'IBM-MSwPins as first published, with pads outside the core (Adya, Chaturvedi, Roy, Papa and Markov, ICCAD 2004)',
    designs: IBM,
    archive: () => `https://${MICHIGAN}/ICCAD04bench/ibmMSWpinsICCAD04Bench_BOOKSHELF.tar.gz`,
  },
  ispd02: {
    about: 'IBM-MS, movable macros (Adya and Markov, ISPD 2002)',
    designs: IBM,
    archive: () => `https://${MICHIGAN}/ISPD02bench/ibmISPD02Bench_Bookshelf.tar.gz`,
  },
  lefdef: { about: 'LEF/DEF designs (ISPD 2018 contest; OpenROAD, with the SkyWater and ASAP7 libraries)' },
  tiny: { about: 'Test designs of UMpack and DREAMPlace, and s27' },
  'ispd98-hgr': { about: 'ISPD98 circuits as hypergraphs (Alpert, ISPD 1998)' },
  'ispd98-netd': { about: 'ISPD98 circuits in their first format (Alpert, ISPD 1998)' },
  titan23: { about: 'Titan23 circuits as hypergraphs (Murray et al., FPL 2013)' },
  walshaw: { about: 'Graphs of the partitioning archive (Soper, Walshaw and Cross)' },
  'gsrc-hard': { about: 'GSRC floorplans, hard blocks', designs: GSRC, loose: `http://${MICHIGAN}/GSRCbench/HARD` },
  'gsrc-soft': { about: 'GSRC floorplans, soft blocks', designs: GSRC, loose: `http://${MICHIGAN}/GSRCbench/SOFT` },
  mcnc: { about: 'MCNC floorplans' },
  'hb-plus': { about: 'HB+ floorplans, hard and soft blocks (Ng, Markov, Aggarwal and Ramachandran, ISPD 2006)' },
  'ispd98-routing': { about: 'ISPD98 circuits for global routing, cut into two-pin nets (Kastner et al., Labyrinth)' },
  'ispd08-routing': { about: 'A toy in the format of the ISPD 2008 global routing contest' },
  'iccad2022-3d': { about: 'Placement on two dies (2022 ICCAD CAD Contest, problem B)' },
  peko: { about: 'PEKO instances as files (construction by Chang, Cong and Xie)' },
}
