import assert from 'node:assert/strict'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { mean } from 'simple-statistics'
import { claims, flows, publishedTable, reproduce } from '../../lib'
import { render } from '../../lib/lab/view/render'
import { CLAIMS_BY_PAPER } from '../../lib/papers/claims'
import { claimsOn } from '../../lib/papers/reproduce'
import { PAPERS, SYSTEMS as systems } from '../../lib/papers/systems'
import { changedFlows, noting } from '../../scripts/flow-digests'
import { keptFor } from '../../scripts/ledger'
import { assertClose, smallPeko } from '../support/designs'
import { root } from '../support/environment'

const RELEASED = `peko-gap peko-growth mpl5-multilevel mpl5-lp-norm mpl5-quadratic mpl5-wirelength mpl5-fast mpl5-peko
  ntuplace3-wirelength ntuplace3-peers ntuplace3-techniques ntuplace3-density aplace-grids aplace-smoothing
  aplace-wirelength aplace-mixed-size kapees3-solver kapees3-weighting kapees3-suite1 kapees3-suite2
  peko-legalization safechoice-ratios scplace-wirelength survey-bound-to-bound peko-gap-placers fmc-coarsening
  hmetis-lead hmetis-mlpart nap-hypergraphs nap-graphs multiscale-tradeoff kapees-wirelength ntuplace-look-ahead
  defer-hard defer-soft defer-hb-plus defer-outline-free defer-techniques patoma-look-ahead patoma-soft
  imf-net-weights imf-wirelength mb-tree-scaling xdp-linear-program xdp-movable-macros xdp-back-end
  mp-tree-utilization constraint-graph-utilization mp-tree-cell-placers constraint-graph-cell-placers
  flop-rotation flop-shifting flop-incremental flop-c-constraints mars-flat mars-hierarchical aplace-congestion
  mpg-congestion aplace-timing aplace-constraints aplace-io kapees-3d-wirelength kapees-3d-vias`.split(/\s+/)

describe('the ledger', () => {
  it('has a citation for every table, and tables whose averages are those printed', () => {
    for (const file of readdirSync(join(root, 'datasets/tables')))
      assert.ok(publishedTable(file.slice(0, -4)).citation.length > 40)
    assertClose(mean(publishedTable('kapees-5.6').rows.map(({ increase }) => increase)), 24.4, 0.5)
    assertClose(mean(publishedTable('mpl5-4').rows.map(({ quadraticHpwl }) => quadraticHpwl)), 1.61, 0.005)
    assertClose(mean(publishedTable('mpl5-3').rows.map(({ mpl5Hpwl }) => mpl5Hpwl)), 0.79, 0.005)
    assertClose(mean(publishedTable('mpl5-5').rows.map(({ fastHpwl }) => fastHpwl)), 1.07, 0.005)
    assertClose(
      mean(publishedTable('ntuplace3-2').rows.map(({ aplaceSeconds, seconds }) => aplaceSeconds / seconds)),
      7.87,
      0.005,
    )
  })

  it('has checks whose verdict follows the figures', async () => {
    const verdict = async (id, figures) => {
      const runs = [1, 2].map((seed) => ({ design: 'peko01', flow: 'kapees3', seed, ...figures }))
      return (await claims.find((claim) => claim.id === id).check({ full: false, attempt: async () => runs })).verdict
    }
    const length = (hpwl) => verdict('kapees3-suite1', { hpwl })
    const legalization = (after) => verdict('peko-legalization', { 'global hpwl': 100, 'legalize hpwl': after })
    assert.deepEqual(await Promise.all([length(1.06e6), legalization(140)]), Array(2).fill('reproduced'))
    assert.deepEqual(await Promise.all([length(0.9e6), legalization(200)]), Array(2).fill('trend holds'))
    assert.deepEqual(await Promise.all([length(1.2e6), legalization(105)]), Array(2).fill('not reproduced'))
  })

  it('still has every claim of the first release', () => {
    const ids = claims.map(({ id }) => id)
    assert.equal(new Set(ids).size, ids.length)
    assert.deepEqual(
      RELEASED.filter((id) => !ids.includes(id)),
      [],
    )
  })

  it('says when data is not available, and gives no verdict over failed runs', async () => {
    const { PLACELAB_DATA = '' } = process.env
    process.env.PLACELAB_DATA = ''
    const finding = await reproduce('mpl5-lp-norm').finally(() => (process.env.PLACELAB_DATA = PLACELAB_DATA))
    assert.equal(finding.verdict, 'data not available')
    const doomed = {
      id: 'mine',
      check: ({ study }) => study({ designs: smallPeko(100), params: { 'global.targetDensity': [0.1] } }),
    }
    await assert.rejects(reproduce(doomed, { seeds: 1 }), /has no verdict/)
  })

  it('is documented claim by claim', () => {
    const page = readFileSync(join(root, 'docs/reproductions.md'), 'utf8')
    for (const { id } of claims) assert.ok(page.includes(`### ${id}\n`), id)
    for (const { id } of claims)
      assert.ok(
        systems.some((system) => system.claims?.test(id)),
        `${id} belongs to no system`,
      )
  })

  it('keeps no finding whose flows have changed since it ran', async () => {
    const digests = {}
    const attempt = () => Promise.resolve([])
    const claim = { check: (experiment) => experiment.attempt({ flows: { own: flows.mpl5.with({}) } }) }
    await noting(claim, digests).check({ attempt })
    assert.deepEqual(changedFlows({ digests: { ...digests, 'mpl5-fast': digests.mpl5 } }), ['mpl5-fast'])
    const kept = Object.keys(CLAIMS_BY_PAPER).flatMap((paper) => keptFor(paper).findings)
    assert.ok(kept.filter(({ digests = {} }) => Object.keys(digests).length > 0).length > 50)
    for (const finding of kept) assert.deepEqual(changedFlows(finding), [], `Run npm run ledger -- ${finding.id}`)
  })

  it("leads from every system's name to its claims", () => {
    for (const { name, claims: pattern } of systems.filter((system) => system.claims))
      for (const claim of claims.filter(({ id }) => pattern.test(id)))
        assert.ok(claimsOn(name).own.includes(claim), name)
    assert.deepEqual(claimsOn('mb tree'), claimsOn('MB*-tree'))
    assert.throws(() => claimsOn('Dragoon'), /Did you mean 'Dragon'/)
  })

  it('has a main figure for every paper, with its caption', () => {
    const page = readFileSync(join(root, 'docs/reproductions.md'), 'utf8')
    for (const paper of Object.keys(PAPERS)) assert.match(page, new RegExp(`findings/${paper}.png\\)\\n\\n.*, redrawn`))
  })

  it('shows its claims as a table', () => {
    const html = render(claims)['text/html']
    for (const { id } of claims) assert.ok(html.includes(`>${id}</td>`), id)
  })
})
