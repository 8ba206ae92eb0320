// A small, clean sample of every format that is read. Names are in lower case or accented, and keywords are not.
import { join } from 'node:path'
import { load } from '../../lib'
import { scratch } from './environment'

const rail = (name, use, y) => `  PIN ${name}
    USE ${use} ;
    PORT
      LAYER m1 ;
${y.map((level) => `      RECT 0 ${level - 0.05} 0.4 ${level + 0.05} ;`).join('\n')}
    END
  END ${name}`

const master = (name, kind, size, more, [ground, power]) => `MACRO ${name}
  CLASS ${kind} ;
  SIZE ${size} ;
  ${more}
  PIN a
    DIRECTION INPUT ;
    PORT
      LAYER m1 ;
      RECT 0.05 0.2 0.15 0.4 ;
    END
  END a
  PIN y
    DIRECTION OUTPUT TRISTATE ;
    PORT
      LAYER m1 ;
      POLYGON 0.25 0.6 0.35 0.6 0.35 0.7 ;
      RECT MASK 2 0.25 0.7 0.35 0.8 ;
    END
  END y
${rail('vss', 'GROUND', ground)}
${rail('vdd', 'POWER', power)}
  OBS
    LAYER m1 ;
    RECT 0 0 0.1 0.1 ;
  END
END ${name}
`

export const TECH_LEF = `VERSION 5.8 ;
UNITS
  DATABASE MICRONS 2000 ;
END UNITS
LAYER m1
  TYPE ROUTING ;
  DIRECTION HORIZONTAL ;
  PITCH 0.2 ;
  PROPERTY LEF58_NOTE "END m1 ; MACRO # not a comment" ;
END m1
SITE core
  CLASS CORE ;
  SIZE 0.2 BY 1 ;
END core
SITE twice
  CLASS CORE ;
  SIZE 0.2 BY 2 ;
END twice
END LIBRARY
`

export const CELL_LEF = [
  master('inv', 'CORE', '0.4 BY 1', 'SYMMETRY X Y ;', [[0], [1]]),
  master('rigid', 'CORE', '0.6 BY 1', 'SYMMETRY X ;', [[0], [1]]),
  master('tall', 'CORE', '0.4 BY 2', 'SYMMETRY X Y ;', [[0, 2], [1]]),
  master('tallp', 'CORE', '0.4 BY 2', 'SYMMETRY X Y ;', [[1], [0, 2]]),
  master('ram', 'BLOCK', '1.6 BY 3', 'ORIGIN 0.5 1 ;', [[0], [1]]),
  master('bump', 'COVER BUMP', '2 BY 2', '', [[0], [1]]),
].join('')

const rows = Array.from(
  { length: 10 },
  (_, i) => `ROW r${i} core 1000 ${2000 + 1000 * i} ${i % 2 ? 'FS' : 'N'} DO 50 BY 1 STEP 200 0 ;`,
)

export const DEF = `VERSION 5.8 ;
DESIGN chip ;
UNITS DISTANCE MICRONS 1000 ;
DIEAREA ( 0 0 ) ( 12000 14000 ) ;
${rows.join('\n')}
ROW both twice 1000 2000 N DO 50 BY 1 STEP 200 0 ;
REGIONS 1 ;
  - corner ( 7000 2000 ) ( 11000 3000 ) ( 9000 3000 ) ( 11000 6000 ) + TYPE FENCE ;
END REGIONS
COMPONENTS 11 ;
  - café inv + PLACED ( 1000 3000 ) FS ;
  - u[1] inv + SOURCE TIMING ;
  - u2 rigid + UNPLACED + WEIGHT 3 ;
  - t1 tall
    + PLACED ( 3000 2000 ) N + PROPERTY note "a + b ;" ;
  - t2 tallp + PLACED ( 4000 3000 ) FS ;
  - alu/a inv + PLACED ( 7000 2000 ) N ;
  - alu/b tall + PLACED ( 9000 2000 ) N ;
  - lone inv + PLACED ( 8000 2000 ) N + REGION corner ;
  - mem ram + FIXED ( 2000 9000 ) E + HALO 100 100 200 100 ;
  - free ram + PLACED ( 8000 8000 ) N ;
  - lid bump + COVER ( 5000 5000 ) N ;
END COMPONENTS
PINS 4 ;
  - din + NET n1 + DIRECTION INPUT + PORT + LAYER m1 ( 0 -50 ) ( 400 50 ) + FIXED ( 500 7000 ) W ;
  - u2 + NET n3 + DIRECTION OUTPUT + PLACED ( 12000 100 ) N ;
  - loose + NET n2 ;
  - vdd + NET vdd + SPECIAL + USE POWER + LAYER m1 ( 0 0 ) ( 10 10 ) + FIXED ( 0 0 ) N ;
END PINS
BLOCKAGES 2 ;
  - LAYER m1 RECT ( 1000 2000 ) ( 11000 12000 ) ;
  - PLACEMENT RECT ( 5000 7000 ) ( 6000 12000 ) ;
END BLOCKAGES
SPECIALNETS 1 ;
  - vdd ( * vdd ) + USE POWER + ROUTED m1 100 ( 1000 3000 ) ( 11000 * ) ;
END SPECIALNETS
NETS 5 ;
  - n1 ( PIN din ) ( café a ) ( mem a ) + WEIGHT 2 ;
  - n2 ( café y ) ( u[1] a + SYNTHESIZED ) ( t1 a ) ( PIN loose ) + USE SIGNAL ;
  - n3 ( u2 y ) ( PIN u2 ) ( t2 y ) ( free a ) ;
  - n4 ( alu/a y ) ( alu/b a ) ( lone a ) ( u2 a ) ;
  - vss ( * vss ) + USE GROUND ;
END NETS
GROUPS 1 ;
  - alu alu/* + REGION corner ;
END GROUPS
END DESIGN
`

const NETS = `UCLA nets 1.0
NumNets : 2
NumPins : 5
NetDegree : 3 n€
  café O : 0.5 -1.25
  u1 I : 0 0
  pad B : 0 0
NetDegree : 2 n2
  u1 O : 1 1
  café I : -1 0
`

/** `lead` is the file to load, and `comment` makes a line a comment. */
export const SAMPLES = {
  Bookshelf: {
    lead: 'd.aux',
    comment: (text) => `# ${text}`,
    files: {
      'd.aux': 'RowBasedPlacement : d.nodes d.nets d.wts d.pl d.scl\n',
      'd.nodes': 'UCLA nodes 1.0\nNumNodes : 3\nNumTerminals : 1\ncafé 4 10\nu1 2.5 10\npad 1 1 Terminal\n',
      'd.nets': NETS,
      'd.wts': 'UCLA wts 1.0\nn€ 2.5\n',
      'd.pl': 'UCLA pl 1.0\ncafé 0 0 : N\nu1 5 0 : FN\npad -3 4.5 : N /FIXED\n',
      'd.scl':
        'UCLA scl 1.0\nNumRows : 1\nCoreRow Horizontal\n Coordinate : 0\n Height : 10\n Sitewidth : 1\n SubrowOrigin : 0 NumSites : 30\nEnd\n',
    },
  },
  blocks: {
    lead: 'd.blocks',
    comment: (text) => `# ${text}`,
    files: {
      'd.blocks':
        'UCSC blocks 1.0\nNumTerminals : 1\ncafé HardRectilinear 4 (0, 0) (0, 8) (6, 8) (6, 0)\nu1 SoftRectangular 40.5 0.5 2\npad Terminal\n',
      'd.nets': NETS,
      'd.pl': 'UCLA pl 1.0\npad -3 4.5\n',
    },
  },
  'LEF/DEF': {
    lead: 'd.def',
    comment: (text) => `# ${text}`,
    files: { 'd.def': DEF, 'd.tlef': TECH_LEF, 'd.lef': CELL_LEF },
  },
  YAL: {
    lead: 'd.yal',
    comment: (text) => `/* ${text} */`,
    files: {
      'd.yal':
        'MODULE café;\nTYPE GENERAL;\nDIMENSIONS 0 0 0 8.5 6 8.5 6 0;\nIOLIST;\np1 B 0 4 1 METAL2;\nENDIOLIST;\nENDMODULE;\n' +
        'MODULE top;\nTYPE PARENT;\nIOLIST;\nclk B -5 2 1 METAL2;\nENDIOLIST;\nNETWORK;\nu1 café clk;\nu2 café clk;\nENDNETWORK;\nENDMODULE;\n',
    },
  },
  hMETIS: { lead: 'd.hgr', comment: (text) => `% ${text}`, files: { 'd.hgr': '2 3 11\n2.5 1 2\n1 1 2 3\n4\n5\n6\n' } },
  METIS: { lead: 'd.graph', comment: (text) => `% ${text}`, files: { 'd.graph': '3 2 1\n2 2.5\n1 2.5 3 7\n2 7\n' } },
  ISPD98: {
    lead: 'd.netD',
    comment: (text) => `# ${text}`,
    files: { 'd.netD': '0\n4\n2\n3\n1\na0 S O\na1 L I\na1 S O\np1 L B\n', 'd.are': 'a0 2.5\na1 7\np1 0\n' },
  },
  Labyrinth: {
    lead: 'd.txt',
    comment: (text) => `# ${text}`,
    files: { 'd.txt': 'Grid 4 3\nVertical Capacity 2\nHorizontal Capacity 3\nNum Net 1\ncafé 0 2\n 0 0\n 3 2\n' },
  },
  'ISPD 2008': {
    lead: 'd.gr',
    comment: (text) => `# ${text}`,
    files: {
      'd.gr':
        'Grid 3 3 2\nVertical Capacity 0 2\nHorizontal Capacity 2 0\nMinimum Width 1 1\nMinimum Spacing 0 0\nVia Spacing 0 0\n' +
        '0 0 10 10\nNum Net 1\ncafé 0 2 1\n 5 5.5 1\n 25 15 2\n1\n1 0 1 0 0 1 4\n',
    },
  },
  'ICCAD 2022': {
    lead: 'd.txt',
    comment: (text) => `# ${text}`,
    files: {
      'd.txt':
        'NumTechnologies 2\nTech t1\nLibCell m1 6 10 1\nPin p1 5 7\nTech t2\nLibCell m1 8 15 1\nPin p1 2 11.5\nDieSize 0 0 30 30\n' +
        'TopDieMaxUtil 80\nBottomDieMaxUtil 90\nTopDieRows 0 0 30 10 3\nBottomDieRows 0 0 30 15 2\nTopDieTech t1\nBottomDieTech t2\n' +
        'TerminalSize 6 6\nTerminalSpacing 5\nNumInstances 2\nInst café m1\nInst u1 m1\nNumNets 1\nNet n1 2\nPin café/p1\nPin u1/p1\n',
    },
  },
}

/** Loads a sample with some files replaced, and gives its warnings too. */
export async function loadSample({ lead, files }, changed = {}) {
  const warnings = []
  const design = await load(join(scratch({ ...files, ...changed }), lead), {
    onWarning: (warning) => warnings.push(warning),
  })
  return { design, warnings }
}

/** All of a design that its files' whereabouts do not touch. */
export function contentOf(design) {
  return { ...design.toData(), name: '', def: design.def?.isPlaced }
}
