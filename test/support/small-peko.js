// Loaded through NODE_OPTIONS. It makes the named PEKO circuits a fortieth of their size, and drops their largest nets.
const degrees = require('../../dist/datasets/peko-degrees')

const { publishedDegrees } = degrees
degrees.publishedDegrees = (name) => {
  const { cells, netsByDegree } = publishedDegrees(name)
  const fewer = Object.entries(netsByDegree).map(([degree, nets]) => [degree, Math.floor(nets / 40)])
  return { cells: Math.ceil(cells / 40), netsByDegree: Object.fromEntries(fewer.filter(([, nets]) => nets > 0)) }
}
