import { datasets } from '../../datasets/catalogue'
import { BUILT_IN_FLOWS, loadFlow } from '../../lib/recipes/flows'
import { summarizeFlow } from '../../lib/view/summaries'
import { tableOf, textTable } from '../../lib/view/table'

export async function flowsCommand(
  name: string | undefined,
  { json, task }: { json?: boolean; task?: string },
): Promise<void> {
  const flow = name === undefined ? undefined : await loadFlow(name, task as 'place')
  const listed = BUILT_IN_FLOWS.filter((other) => other.task === (task ?? other.task))
  if (json) console.log(JSON.stringify(flow ?? listed, null, 2))
  else if (flow) console.log(textTable(summarizeFlow(flow).table))
  else {
    const rows = listed.map(({ name, task, stages }) => ({
      flow: name,
      task,
      stages: stages.map((stage) => stage.name).join(', '),
    }))
    console.log(`${textTable(tableOf(rows))}\n\n\`placelab flows NAME\` lists a flow's parameters.`)
  }
}

export function datasetsCommand({ json }: { json?: boolean }): void {
  const all = datasets()
  if (json) return console.log(JSON.stringify(all, null, 2))
  const atHand = all
    .filter(({ source }) => source !== 'missing')
    .map(({ name, source, about }) => ({ name, source, about }))
  console.log(textTable(tableOf(atHand)))
  const missing = all.filter(({ source }) => source === 'missing')
  if (missing.length === 0) return
  console.log('\nNot found. Put the Bookshelf files in FOLDER/SUITE/DESIGN/, and set PLACELAB_DATA to FOLDER:')
  for (const suite of new Set(missing.map(({ name }) => name.split('/')[0]))) {
    const designs = missing.filter(({ name }) => name.startsWith(`${suite}/`))
    console.log(`  ${suite}: ${designs[0].about}\n    ${designs.map(({ name }) => name.split('/')[1]).join(' ')}`)
  }
}
