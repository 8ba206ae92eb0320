import { detailedPlacer } from '../detail/detailed-placer'
import { electrostatic, electrostaticRefine } from '../global/electrostatic'
import { quadraticStart } from '../global/quadratic-start'
import { abacus } from '../legalize/abacus'
import { macroLegalizer } from '../macro/macro-legalizer'
import { Flow } from '../run/flow'

/**
 * Our own flow, for standard cells and movable macros. As in ePlace-MS, macros and cells spread together; once the
 * macros are legal, the cells settle around them again. Without macros, `macros` and `refine` do nothing.
 */
export const defaultFlow: Flow = Flow.of('default', {
  start: quadraticStart,
  global: electrostatic,
  macros: macroLegalizer,
  refine: electrostaticRefine,
  legalize: abacus,
  detail: detailedPlacer,
})
