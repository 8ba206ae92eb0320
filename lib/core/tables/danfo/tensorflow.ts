// danfo depends on TensorFlow.js, whose package takes 260 MB. package.json installs its core under that name, and the build
// bundles the whole library into one small file. This hands that file to danfo.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { packageRoot } from '../../../package'

/** Call this before danfo is loaded, or right after. Where a project has installed the whole package, danfo keeps that. */
export function supplyTensorflow(danfoEntry: string): void {
  const requireAsDanfo = createRequire(danfoEntry)
  const manifest = readFileSync(requireAsDanfo.resolve('@tensorflow/tfjs/package.json'), 'utf8')
  if ((JSON.parse(manifest) as { name: string }).name !== '@tensorflow/tfjs-core') return
  const bundle = join(packageRoot, 'dist/tensorflow.js')
  const whole: unknown = requireAsDanfo(bundle)
  const core = requireAsDanfo.resolve('@tensorflow/tfjs')
  require.cache[core] ??= require.cache[bundle]
  ;(requireAsDanfo('danfojs/dist/danfojs-base/shared/tensorflowlib') as { default: unknown }).default = whole
}
