import type { Design } from '../../core/model/design'

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }

const LATEX: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': '\\textquotedbl{}',
  '…': '\\ldots{}',
  '–': '--',
  '×': '$\\times$',
  µ: '$\\mu$',
  λ: '$\\lambda$',
  γ: '$\\gamma$',
  // After a line break or a rule, these would be read as its options.
  '[': '{[}',
  '*': '{*}',
  '(': '{(}',
}
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹'

/** Text that stays text in HTML. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => ENTITIES[mark])
}

/** Text that stays text in a plotly label, which takes some HTML tags but knows few entities. */
export function escapeLabel(text: string): string {
  return text.replace(/[&<>]/g, (mark) => ENTITIES[mark])
}

export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>|&$~]/g, '\\$&').replace(/\s+/g, ' ')
}

export function escapeLatex(text: string): string {
  return text
    .replace(/[\\~^<>|"&%$#_{}…–×µλγ]|^[[*(]/g, (mark) => LATEX[mark] ?? `\\${mark}`)
    .replace(
      /[⁰¹²³⁴-⁹]+/g,
      (power) => `\\textsuperscript{${[...power].map((digit) => SUPERSCRIPTS.indexOf(digit)).join('')}}`,
    )
    .replace(/\s+/g, ' ')
}

export function superscript(power: number): string {
  return [...String(power)].map((digit) => SUPERSCRIPTS[Number(digit)]).join('')
}

export function unescapeLabel(label: string): string {
  return label.replace(/&(amp|lt|gt);/g, (entity) => Object.keys(ENTITIES).find((mark) => ENTITIES[mark] === entity)!)
}

/** JSON that is safe inside a script element. */
export function scriptJson(value: unknown): string {
  return JSON.stringify(value).replace(/</g, '\\u003c')
}

/** A value as a table shows it: large numbers whole and grouped, small ones to four digits, gaps blank. */
export function formatValue(value: unknown): string {
  if (typeof value !== 'number') return typeof value === 'string' ? value : (JSON.stringify(value ?? undefined) ?? '')
  if (Number.isNaN(value)) return ''
  if (Math.abs(value) >= 1000) return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',')
  if (value !== 0 && Math.abs(value) < 1e-3) return value.toExponential(2)
  return String(Number(value.toPrecision(4)))
}

/** A length in a design's units, and in microns too if those are known. */
export function describeLength({ library }: Design, length: number): string {
  return formatValue(length) + (library ? ` (${formatValue(length / library.unitsPerMicron)} µm)` : '')
}

export function dataUrl(type: string, bytes: Uint8Array): string {
  return `data:${type};base64,${Buffer.from(bytes).toString('base64')}`
}
