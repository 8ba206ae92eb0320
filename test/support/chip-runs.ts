// Small chips, and runs of several flows on them.
import assert from 'node:assert/strict'
import { flows, place } from '../../lib'
import { chainDef, lef, loadFiles } from './chips'

export const read = (def, more, options) => loadFiles({ 't.def': chainDef(def), 't.lef': lef(more) }, options)
export const FLOWS = [flows.default, flows.fast, flows.ntuplace3, flows.dragon]
export const port = (name, x, y) => `${name} + NET ${name} + LAYER m2 ( -50 -50 ) ( 50 50 ) + FIXED ( ${x} ${y} ) N`
export const kindsOf = (placement) => [...new Set(placement.violations().map(({ kind }) => kind))]

/** The movable cells' boxes, worked out here. */
export function boxesOf({ design, x, y }) {
  return Array.from(design.movable, (cell) => ({
    ...{ name: design.cellNames[cell], master: design.masterOf(cell)?.name },
    ...{ left: x[cell], bottom: y[cell], right: x[cell] + design.width[cell], top: y[cell] + design.height[cell] },
  }))
}
export async function eachResult(design, check, some = FLOWS) {
  for (const flow of some) {
    const result = await place(design, { flow, threads: 1 })
    assert.ok(check(boxesOf(result.placement), result), flow.name)
  }
}

export const BOOKSHELF = {
  't.aux': 'RowBasedPlacement : t.nodes t.nets t.pl t.scl t.shapes t.route\n',
  't.nodes': 'UCLA nodes 1.0\nNumNodes : 4\nNumTerminals : 2\na 4 10\nb 4 10\nL 40 40 terminal\np 0 0 terminal_NI\n',
  't.nets': 'UCLA nets 1.0\nNumNets : 1\nNumPins : 3\nNetDegree : 3\na I\nb I\np O\n',
  't.pl': 'UCLA pl 1.0\na 0 0 : N\nb 0 0 : N\nL 0 0 : N /FIXED\np 35 35 : N /FIXED_NI\n',
  't.scl': `UCLA scl 1.0\nNumRows : 4\n${[0, 10, 20, 30].map((y) => `CoreRow Horizontal\nCoordinate : ${y}\nHeight : 10\nSitewidth : 1\nSitespacing : 1\nSubrowOrigin : 0 NumSites : 40\nEnd\n`).join('')}`,
  't.shapes': 'shapes 1.0\nNumNonRectangularNodes : 1\nL : 2\n Shape_0 0 0 40 10\n Shape_1 0 10 10 30\n',
  't.route': `route 1.0\nGrid : 2 2 2\nVerticalCapacity : 0 40\nHorizontalCapacity : 20 0\nMinWireWidth : 1 1\nMinWireSpacing : 1 1
ViaSpacing : 0 0\nGridOrigin : 0 0\nTileSize : 20 20\nBlockagePorosity : 0.2\nNumNiTerminals : 1\np 2\nNumBlockageNodes : 1\nL 2 1 2\n`,
}
