export { animation } from './plots/animation'
export { convergence } from './plots/convergence'
export { density } from './plots/density'
export { layout } from './plots/layout'
