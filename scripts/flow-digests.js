// Ties a kept finding to the flows that it ran, so that a change to one of them cannot leave its verdict standing.
const { createHash } = require('node:crypto')
const { Flow, floorplanners, flows, partitioners, routers, stackers } = require('../dist/lib')

const BUILT_IN = [flows, floorplanners, partitioners, routers, stackers].flatMap((table) => Object.values(table))

/** Of a built-in flow's parts and its settings other than the defaults, so that a new parameter changes nothing. */
function digestOf(name) {
  const flow = BUILT_IN.find((own) => own.name === name)
  if (!flow) return undefined
  const settings = flow.parameters
    .filter((parameter) => JSON.stringify(parameter.value) !== JSON.stringify(parameter.default))
    .map(({ path, value }) => [path, value])
  const text = JSON.stringify([flow.parts.map(({ use }) => use.name), settings])
  return createHash('sha256').update(text).digest('hex').slice(0, 8)
}

/** The same claim, which notes in `digests` each built-in flow that it runs. A variant counts as the flow whose name it bears. */
function noting(claim, digests) {
  const noted = (run) => (options) => {
    for (const { name } of options.flows instanceof Flow ? [options.flows] : Object.values(options.flows ?? {}))
      if (digestOf(name)) digests[name] = digestOf(name)
    return run(options)
  }
  const check = (experiment) =>
    claim.check({ ...experiment, study: noted(experiment.study), attempt: noted(experiment.attempt) })
  return { ...claim, check }
}

/** The names of the flows that are no longer as a kept finding ran them. */
function changedFlows({ digests = {} }) {
  return Object.keys(digests).filter((name) => digestOf(name) !== digests[name])
}

module.exports = { changedFlows, digestOf, noting }
