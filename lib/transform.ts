export { freeMacros, inflateMacros, shrinkCore } from '../datasets/transforms'
