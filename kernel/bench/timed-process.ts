import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'

export interface Finished {
  readonly status: number | null
  readonly stdout: string
  /** The end of it. */
  readonly stderr: string
  readonly seconds: number
  /** Of the largest process in the tree, as sampled from /proc. NaN where there is none. */
  readonly peakMegabytes: number
}

const SAMPLE_MILLISECONDS = 50
const KEPT_CHARACTERS = 1 << 20

/** Runs a program with its arguments, or a line for the shell, and measures the whole process from outside. */
export async function timeProcess(command: string | readonly string[]): Promise<Finished> {
  const began = performance.now()
  const stdio = ['ignore', 'pipe', 'pipe'] as ['ignore', 'pipe', 'pipe']
  const child =
    typeof command === 'string'
      ? spawn(command, { shell: true, stdio })
      : spawn(command[0], command.slice(1), { stdio })
  const printed = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr'] as const) {
    child[name]
      .setEncoding('utf8')
      .on('data', (text: string) => (printed[name] = (printed[name] + text).slice(-KEPT_CHARACTERS)))
  }
  let peakKilobytes = 0
  const sampler = setInterval(
    () => (peakKilobytes = Math.max(peakKilobytes, highWaterMark(child.pid!))),
    SAMPLE_MILLISECONDS,
  )
  try {
    const [status] = (await once(child, 'close')) as [number | null]
    return {
      status,
      ...printed,
      seconds: (performance.now() - began) / 1000,
      peakMegabytes: peakKilobytes / 1024 || NaN,
    }
  } finally {
    clearInterval(sampler)
  }
}

function highWaterMark(pid: number): number {
  try {
    const own = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0)
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
    )
    return Math.max(own, ...children.map((child) => highWaterMark(Number(child))))
  } catch {
    return 0
  }
}
