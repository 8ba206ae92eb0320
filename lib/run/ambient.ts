/** What the program around the library offers it. A notebook kernel sets these; a plain script leaves them unset. */
export interface Ambient {
  /** Cancels the runs that are started or awaited while it is set. */
  signal?: AbortSignal
  /** Shows a value where the user is looking. The function returned shows another in its place. */
  show?: (value: unknown) => (replacement: unknown) => void
}

export const ambient: Ambient = {}
