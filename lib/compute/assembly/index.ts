// The kernels. Each takes a Task, then addresses and numbers. `../kernels.ts` gives their TypeScript signatures.
export { boundToBoundApply, boundToBoundWeights } from './bound-to-bound'
export { collectCharge, gatherForce, scatterCharge } from './density'
export { gatherPins } from './nets'
export { nesterovStep, precondition } from './nesterov'
export { filterColumns, forwardRows, inverseRows } from './spectral'
export { addScaled, divide, dot } from './vectors'
export { logSumExp, lpNorm, weightedAverage } from './wirelength'
