import { Script } from 'node:vm'
import { Worker } from 'node:worker_threads'
import { Watch } from './sentinel'

export class Interrupted extends Error {
  override readonly name: string = 'Interrupted'
}

interface Watchdog {
  startSigintWatchdog(): void
  /** Whether a signal came since the last call. */
  stopSigintWatchdog(): boolean
}

const POLL_MILLISECONDS = 40
const STAND_DOWN_MILLISECONDS = 500
const SLOT = Symbol.for('placelab.interruptible')
const CALL = new Script(`globalThis[Symbol.for('placelab.interruptible')]()`)

/**
 * Hears SIGINT both while a cell waits and while it computes.
 *
 * Node can break a computation on SIGINT, but it takes the process's signal listeners off while it does, and a signal
 * in the gap kills the process. So there is no listener: as in Node's own REPL, its watchdog stays on, and is asked.
 * While a cell runs, a sentinel thread hears the signals that fall between two guards.
 */
export class Interrupts {
  private readonly watchdog = (process as unknown as { binding(name: string): Watchdog }).binding('contextify')
  private readonly state = new Int32Array(new SharedArrayBuffer(8))

  constructor(private readonly onInterrupt: () => void) {
    this.watchdog.startSigintWatchdog()
    setInterval(() => this.poll(), POLL_MILLISECONDS).unref()
    new Worker(require.resolve('./sentinel'), { workerData: this.state }).unref()
  }

  /** Calls `onInterrupt` if a signal has come. */
  poll(): void {
    this.watchdog.startSigintWatchdog()
    const isPending = this.watchdog.stopSigintWatchdog()
    const wasHeard = Atomics.compareExchange(this.state, 0, Watch.heard, Watch.on) === Watch.heard
    if (wasHeard) Atomics.notify(this.state, 0)
    if (isPending || wasHeard) this.onInterrupt()
  }

  /** The sentinel is slower than the watchdog. A cell's end waits for it to stand down, or it could pass a signal on to the next. */
  setSentinel(isOn: boolean): void {
    Atomics.store(this.state, 0, isOn ? Watch.on : Watch.off)
    Atomics.notify(this.state, 0)
    if (!isOn) Atomics.wait(this.state, 1, 1, STAND_DOWN_MILLISECONDS)
  }

  /** Runs a function that SIGINT may stop anywhere. */
  guard<Value>(compute: () => Value): Value {
    // Leaving the guard wipes a signal that came just before it was entered, so that is asked about from inside.
    const guarded = (): Value => {
      this.poll()
      return compute()
    }
    Object.defineProperty(globalThis, SLOT, { value: guarded, configurable: true })
    try {
      return CALL.runInThisContext({ breakOnSigint: true, displayErrors: false }) as Value
    } catch (error) {
      if ((error as { code?: string } | undefined)?.code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error
      this.onInterrupt()
      throw new Interrupted('The cell was interrupted.')
    }
  }
}
