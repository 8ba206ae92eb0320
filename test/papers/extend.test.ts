import assert from 'node:assert/strict'
import { judge, reproduce } from '../../lib'
import { onPeko } from '../../lib/lab/ledger/suites'

/** A claim on PEKO whose figures are given, and which notes what it was asked to run. */
function claimWith(figure, measure = 'figure') {
  const asked = []
  const check = onPeko(async ({ seeds }, designs) => {
    asked.push([designs.join(' '), seeds.length])
    const paper = measure === 'success' ? 1 : 100
    const cases = designs.map((design) => ({
      labels: { design },
      paper,
      ours: seeds.map((seed) => figure(design, seed)),
    }))
    return judge(measure, cases, { how: 'Given figures.', cause: 'A known cause.' })
  })
  return { asked, claim: { id: 'own', source: '', statement: '', published: '', check } }
}

const upTo = (mostCells) => ({ full: true, mostCells })
const longerOnPeko04 = (design, seed) => (design === 'peko04' ? 130 : 100) + seed / 10

describe('extending a finding', () => {
  for (const [measure, figure] of [
    ['figure', longerOnPeko04],
    ['success', (design) => +(design !== 'peko04')],
  ])
    it(`gives what one run on all circuits gives, for a ${measure}, and runs only the sample again`, async () => {
      const { claim, asked } = claimWith(figure, measure)
      const first = await reproduce(claim, upTo(23000))
      const both = await reproduce(claim, { extend: JSON.parse(JSON.stringify(first)), mostCells: 30000 })
      assert.deepEqual(asked, [
        ['peko01 peko02 peko03', 3],
        ['peko01 peko04 peko05', 3],
      ])
      assert.deepEqual([first.verdict, both.verdict], ['reproduced', 'holds in part'])
      assert.deepEqual([both.circuits, both.cause], [{ ran: 5, atHand: 18 }, 'A known cause.'])
      assert.deepEqual(both, await reproduce(claim, upTo(30000)))
    })

  it("gives the claim's present cause for a miss that it does not run again", async () => {
    const { claim } = claimWith(longerOnPeko04)
    const first = { ...(await reproduce(claim, upTo(30000))), cause: 'No cause is known.' }
    assert.equal((await reproduce(claim, { extend: first, mostCells: 30000 })).cause, 'A known cause.')
  })

  it('adds seeds for the undecided cases alone, old or new, and within the limit of size', async () => {
    const noisy = ['peko02', 'peko04', 'peko05']
    const { claim, asked } = claimWith((design, seed) => (noisy.includes(design) ? 97 + 3 * (seed % 3) : 100))
    const first = await reproduce(claim, { ...upTo(23000), seeds: 3 })
    assert.deepEqual(
      first.rows.map(({ outcome }) => outcome),
      ['agrees', 'undecided', 'agrees'],
    )
    const second = await reproduce(claim, { extend: first, mostCells: 28000 })
    assert.deepEqual(asked.slice(1), [
      ['peko01 peko04', 3],
      ['peko01 peko02 peko04', 6],
    ])
    assert.deepEqual([second.verdict, second.rows.map(({ runs }) => runs)], ['reproduced', [3, 6, 3, 6]])

    const third = await reproduce(claim, { extend: second, mostCells: 30000, seeds: 3 })
    const fourth = await reproduce(claim, { extend: third, mostCells: 20000, mostSeeds: 6 })
    assert.deepEqual([fourth.rows, fourth.circuits.ran], [third.rows, 5])
    assert.equal(fourth.rows[4].outcome, 'undecided')
  })

  it('refuses rows that the flows no longer give', async () => {
    const first = await reproduce(claimWith(longerOnPeko04).claim)
    for (const now of [90, NaN])
      await assert.rejects(
        reproduce(claimWith(() => now).claim, { extend: first, mostCells: 20000 }),
        /on peko01.*out of date/,
      )
  })

  it('refuses them also where one seed gives no interval', async () => {
    const { claim } = claimWith(longerOnPeko04)
    const first = await reproduce(claim, { seeds: 1 })
    const options = { extend: first, mostCells: 20000, seeds: 1 }
    assert.equal((await reproduce(claim, options)).rows.length, 2)
    await assert.rejects(reproduce(claimWith(() => 90).claim, options), /out of date/)
  })

  it('refuses the finding of another claim, a claim with no verdicts by circuit, and a whole paper', async () => {
    const { claim } = claimWith(longerOnPeko04)
    const first = await reproduce(claim)
    await assert.rejects(reproduce('peko-gap', { extend: first }), /earlier finding of the claim 'peko-gap'/)
    await assert.rejects(reproduce('peko-gap', { extend: await reproduce('peko-gap') }), /cannot be extended/)
    await assert.rejects(reproduce('XDP', { extend: first }), /one claim at a time/)
  })
})
