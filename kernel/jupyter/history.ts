export interface HistoryRequest {
  readonly hist_access_type: 'tail' | 'range' | 'search'
  readonly output?: boolean
  readonly n?: number
  readonly start?: number
  readonly stop?: number
  readonly pattern?: string
  readonly unique?: boolean
}

/** The cells run since the kernel started, as a console asks for them. Outputs are not kept. */
export class History {
  private readonly inputs: string[] = []

  /** The number of the latest cell. */
  get count(): number {
    return this.inputs.length
  }

  add(source: string): void {
    this.inputs.push(source)
  }

  query({ hist_access_type: kind, output, n, start = 1, stop, pattern = '*', unique }: HistoryRequest): unknown[] {
    const glob = new RegExp(
      `^${pattern
        .replace(/[.+^${}()|[\]\\]/g, '\\$&')
        .replace(/\*/g, '.*')
        .replace(/\?/g, '.')}$`,
      's',
    )
    const wanted = (source: string, line: number): boolean =>
      kind === 'range'
        ? line >= start && line < (stop || Infinity)
        : kind === 'tail' || (glob.test(source) && (!unique || this.inputs.lastIndexOf(source) === line - 1))
    const found = this.inputs.flatMap((source, i) =>
      wanted(source, i + 1) ? [[1, i + 1, output ? [source, null] : source]] : [],
    )
    return n ? found.slice(-n) : found
  }
}
