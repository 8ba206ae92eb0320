import { randomUUID } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { packageRoot } from '../../../package'
import { scriptJson } from '../text'

/** Marks the HTML of a viewer, for those who keep only its picture. */
export const VIEWER_MARK = '<div data-placelab="viewer"'

/**
 * A viewer with its code and its data, so that it needs no kernel, no network and no other output of the notebook.
 * `fallback` shows wherever scripts do not run.
 */
export function viewerHtml(scene: string, title: string, fallback: string): string {
  const id = randomUUID()
  const code = readFileSync(join(packageRoot, 'dist/viewer.js'), 'utf8').replace(/<(\/script|!--)/gi, '\\x3c$1')
  return `${VIEWER_MARK} data-figure="${id}" class="tex2jax_ignore mathjax_ignore">${fallback}</div><script>(function () {
${code}
placelabViewer.open('${id}', ${scriptJson(title)}, '${scene}')
})()</script>`
}
