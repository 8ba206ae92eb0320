import { publishedTable } from '../../../datasets/tables'
import { printedRow } from '../../lab/ledger/cases'
import { casesOf, type MainFigure } from '../../lab/view/main-figure'
import { besidePrinted } from '../../lab/view/plots/beside-printed'

/** Each method's column of Table IV, and the size from which that is in tens of millions. */
const COLUMNS = {
  'IMF with AFF': ['affHpwl', 1960],
  'Capo 9': ['capoHpwl', 1960],
  Parquet: ['parquetHpwl', Infinity],
  'MB*-tree': ['mbTreeHpwl', 980],
  'B*-tree': ['bTreeHpwl', 980],
} as const

type Row = Record<string, number>

export const IMF_FIGURE: MainFigure = {
  source: 'Figure 6(b)',
  draw(_, findings) {
    const { rows } = publishedTable<Row>('imf-4')
    const lengthOf = (row: Row, [column, tensFrom]: readonly [string, number]): number =>
      (row[column] ?? NaN) * (row.blocks >= tensFrom ? 10 : 1)
    const cases = casesOf(findings, 'imf-scaling')
    const ours = cases.map(
      ({ design, ours, paper }) => [printedRow('imf-4', { design })!.blocks, ours / paper] as const,
    )
    const curves = Object.entries(COLUMNS).map(([name, column], i) => ({
      name,
      printed: rows.map((row) => [row.blocks, lengthOf(row, column) / lengthOf(row, COLUMNS['IMF with AFF'])] as const),
      ours: i === 0 ? ours : [],
    }))
    const axes = { title: 'Wirelength on copies of ami49', x: 'blocks', y: 'HPWL / printed IMF with AFF', isLogX: true }
    const failures = cases
      .filter(({ failed }) => failed > 0)
      .map(({ design, failed, runs }) => ` On ${design}, ${failed} of our ${runs} runs failed.`)
    const caption = `Our points are those of imf-scaling.${failures.join('')}`
    return Promise.resolve({ figure: besidePrinted(curves, axes), caption })
  },
}
