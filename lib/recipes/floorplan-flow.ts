import { goal } from '../floorplan/goal'
import type { Floorplan } from '../model/floorplan'
import { Flow } from '../run/flow'
import type { Stage } from '../run/stage'

/** Every floorplanner begins with the stage 'goal'. */
export function floorplanFlow(name: string, stages: Readonly<Record<string, Stage<Floorplan>>>): Flow<Floorplan> {
  return Flow.of(name, { goal, ...stages }, 'floorplan')
}
