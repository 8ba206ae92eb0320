// A parameter that chooses a method by name may also take a part of the user's own. The parameter's value is then
// 'own:NAME', and the part's own parameters join the stage's under NAME.
import { z } from 'zod'
import { InputError } from '../model/errors'
import { ownValue } from './built-in'
import type { Values } from './parameters'

/** The kinds of part that can be put inside a stage. */
export type PluginKind = 'optimizer' | 'density' | 'schedule' | 'wirelength' | 'clustering'

/** A part that goes inside a stage. A clustering is a bare function, and has no `kind`. */
export interface Plugin {
  readonly kind?: PluginKind
  readonly name: string
  readonly params?: z.ZodObject
}

/** A part, after the path of the choice that takes it. */
export type Offer = readonly [path: string, plugin: Plugin]

/** A part as its stage gets it, with the values of its parameters. They change in place when `run.set` changes them. */
export interface Chosen<Part> {
  readonly part: Part
  readonly params: Values
}

const MAKERS: Record<PluginKind, string> = {
  optimizer: 'a part from defineOptimizer',
  density: 'a part from defineDensity',
  schedule: 'a part from defineSchedule',
  wirelength: 'a part from defineWirelength',
  clustering: 'a generator function that clusters',
}

/** Lets a choice take parts of one kind. */
export function taking<Schema extends z.ZodType>(kind: PluginKind, choice: Schema): Schema {
  return choice.meta({ ...choice.meta(), takes: kind })
}

/** Checks what all parts have in common, and marks the part with its kind. */
export function definePlugin<Kind extends PluginKind, Part extends Plugin>(
  kind: Kind,
  method: keyof Part & string,
  part: Part,
): Part & { readonly kind: Kind } {
  if (typeof part?.[method] !== 'function') throw new InputError(`This ${kind} part needs a \`${method}\` method.`)
  if (typeof part.name !== 'string') throw new InputError(`This ${kind} part needs a \`name\`.`)
  if (part.params && !(part.params instanceof z.ZodObject))
    throw new InputError(`The \`params\` of '${part.name}' must be a schema, such as z.object({ ... }).`)
  return Object.assign(part, { kind })
}

/** Whether a setting's value is meant as a part, as opposed to a name or a number. */
export function isPlugin(value: unknown): value is Plugin {
  return typeof value === 'function' || (Object(value) === value && 'name' in (value as object))
}

export function requireKind(path: string, plugin: Plugin, takes?: PluginKind): void {
  const kind = plugin.kind ?? (typeof plugin === 'function' ? 'clustering' : undefined)
  if (!takes) throw new InputError(`Parameter '${path}' takes a plain value, and no part.`)
  if (kind !== takes) throw new InputError(`Parameter '${path}' takes one of its choices, or ${MAKERS[takes]}.`)
}

/** A function that was never given a name still needs one in a table. */
export function nameOf(plugin: Plugin): string {
  return plugin.name || 'unnamed'
}

/** A stage's schema once its choices have these parts too. */
export function schemaWith(schema: z.ZodObject, offered: readonly Offer[]): z.ZodObject {
  return offered.reduce((sofar, [path, plugin]) => {
    const name = nameOf(plugin)
    const widened = withChoice(sofar, path.split('.'), ownValue(name))
    if (!hasParams(plugin)) return widened
    if (!/^[A-Za-z][\w-]*$/.test(name))
      throw new InputError(`A part is named '${name}'; expected a letter, then letters, digits, - or _.`)
    if (name in sofar.shape)
      throw new InputError(`The stage already has parameters under '${name}'. Give your part another name.`)
    return widened.extend({ [name]: plugin.params! })
  }, schema)
}

/** The user's part that a choice holds now, if it holds one. `settings` are all the parameters of the stage. */
export function ownChoice<Part extends Plugin>(
  kind: PluginKind,
  value: string,
  settings: object,
  plugins: Readonly<Record<string, Plugin>> = {},
): Chosen<Part> | undefined {
  const isMeant = (own: Plugin): boolean => ownValue(nameOf(own)) === value && (own.kind ?? 'clustering') === kind
  const part = Object.values(plugins).find(isMeant) as Part | undefined
  // It must not read the schema, which a copy of the part on another thread lacks.
  return part && { part, params: (part.params && (Reflect.get(settings, part.name) as Values)) ?? {} }
}

function hasParams({ params }: Plugin): boolean {
  return Object.keys(params?.shape ?? {}).length > 0
}

function withChoice(schema: z.ZodObject, [key, ...deeper]: string[], value: string): z.ZodObject {
  const inner = schema.shape[key] as z.ZodType
  if (deeper.length > 0) {
    const group = (inner instanceof z.ZodPrefault ? inner.unwrap() : inner) as z.ZodObject
    return schema.extend({ [key]: withChoice(group, deeper, value) })
  }
  const choice = inner as z.ZodDefault<z.ZodEnum>
  const widened = z.enum([...(choice.unwrap().options as string[]), value]).default(choice.def.defaultValue as string)
  return schema.extend({ [key]: widened.meta({ ...choice.meta() }) })
}
