export { freeMacros, inflateMacros, shrinkCore } from '../datasets/transforms'
export { addConstraints, type ConstraintOptions } from './macro/sample-constraints'
export { addRelations, freePads, type RelationOptions } from './constraints/samples'
