// Each takes a design, and gives another.
export { replicate } from '../datasets/replicate'
export { freeMacros, inflateMacros, shrinkCore } from '../datasets/transforms'
export { addConstraints } from './constraints/macro-samples'
export { addRelations, freePads } from './constraints/samples'
export { addTiming } from './timing/model'
