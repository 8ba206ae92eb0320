import assert from 'node:assert/strict'
import { synthetic } from '../../../datasets/synthetic'
import { flows, place } from '../../../lib'

const PLAIN = { cells: 5200, fill: 0.7, hasPads: true, macros: 0, fixedBlocks: 0, tallShare: 0, hugeNets: 0 }
const quick = flows.fast.with({ 'detail.sweeps': 0 })

/** The rows of the trace in which a stage moved the cells themselves. */
const onCells = ({ trace }, name) => trace.filter(({ stage, level, penalty }) => stage === name && !level && penalty)

describe('the passes of spreading', () => {
  it('begin on coarse bins in an empty core, and end with hardly longer wires', async () => {
    const design = synthetic({ ...PLAIN, fill: 0.06 }, 1)
    const [coarse, fine] = [
      await place(design, { flow: quick }),
      await place(design, { flow: quick.with({ 'global.adaptive': false }) }),
    ]
    const restarts = (result) =>
      onCells(result, 'global').filter(({ penalty }, i, all) => penalty < 0.6 * all[i - 1]?.penalty).length
    assert.deepEqual([restarts(coarse), restarts(fine), coarse.warnings], [1, 0, []])
    assert.ok(coarse.hpwl < 1.03 * fine.hpwl)
  })

  it('try several starts in a sparse core alone', async () => {
    const starts = async (fill) => {
      const flow = quick.with({ 'global.levels.sparseTries': 3 })
      const { trace } = await place(synthetic({ ...PLAIN, cells: 400, fill }, 3), { flow })
      const isStart = (row) => row?.stage === 'global' && row.level > 0 && !row.penalty
      return trace.filter((row, i) => isStart(row) && !isStart(trace[i - 1])).length
    }
    assert.deepEqual([await starts(0.1), await starts(0.5)], [3, 1])
  })
})
