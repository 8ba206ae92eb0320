import assert from 'node:assert/strict'
import { Random } from '../../lib/core/numeric/random'
import { topDownClusters } from '../../lib/partition/min-cut-clusters'
import { finish } from '../support/designs'
import { graphOf } from '../support/graphs'

describe('top-down clusters', () => {
  it('join along the first tree of cuts on every coarser level, whatever nets that level shows', () => {
    // Each run of 4 vertices is tied most strongly, then each of 8, and so on. So the tree of least cuts is known.
    const runs = [4, 8, 16, 32].flatMap((size) =>
      Array.from({ length: 64 / size }, (_, run) => Array.from({ length: size }, (_, i) => run * size + i)),
    )
    const clustering = topDownClusters()
    const level = (graph, count) => {
      const family = new Int32Array(graph.vertexCount)
      return finish(clustering(graph, { count, family, heaviest: Infinity, random: new Random(1) })).of
    }
    const fine = level(graphOf(64, runs), 16)
    assert.deepEqual(
      [...fine],
      [...fine.keys()].map((vertex) => vertex >> 2),
    )
    const misleading = [...Array(8).keys()].map((cluster) => [cluster, cluster + 8])
    const coarse = level(graphOf(16, misleading, { vertexWeight: Array(16).fill(4) }), 4)
    assert.deepEqual(
      [...coarse],
      [...coarse.keys()].map((cluster) => cluster >> 2),
    )
  })
})
