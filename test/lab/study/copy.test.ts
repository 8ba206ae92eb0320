import assert from 'node:assert/strict'
import { EventEmitter } from 'node:events'
import { appendFileSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { mean } from 'simple-statistics'
import { display, flows, optimalPlacement, Placement, stages, z } from '../../../lib'
import { Random } from '../../../lib/core/numeric/random'
import { Closures } from '../../../lib/core/reflection/closures'
import { Decoder } from '../../../lib/lab/study/copy/decode'
import { encode } from '../../../lib/lab/study/copy/encode'
import { pack, unpack } from '../../../lib/core/formats/packing'
import { smallPeko } from '../../support/designs'
import { scratch } from '../../support/environment'

const decoded = (value) => new Decoder(unpack(pack(encode(value))))

/** Calls a copy of the function, and gives its result and what speaks against it. */
function call(callable) {
  const decoder = decoded(callable)
  let result
  try {
    result = decoder.value()
  } catch (error) {
    result = error
  }
  return { result, objection: decoder.objection() }
}

describe('a copy for a thread', () => {
  const data = {
    'odd primitives': [NaN, -0, Infinity, -Infinity, 2n ** 70n, undefined, null, '\ud800', Symbol.for('a'), 5e-324],
    'keys that the packing uses': { $number: 'NaN', $array: 'x', ['__proto__']: 1 },
    'an array with holes and names': Object.assign(new Array(4), { 1: 'b', name: 'c' }),
    collections: new Map([[{ a: 1 }, new Set([1, new Date(5), /a/gi])]]),
    'typed arrays': [Int16Array.of(-3), BigInt64Array.of(7n), Buffer.from('hi'), Float32Array.of(NaN, -0)],
    'an object without a prototype': Object.assign(Object.create(null), { a: 1 }),
    "an instance of a class of placelab's": new Random(3),
  }
  for (const [title, value] of Object.entries(data)) {
    it(`keeps ${title}`, () => {
      const copy = decoded(value).value
      assert.notEqual(copy, value)
      assert.deepEqual(copy, value)
    })
  }

  it('keeps cycles, shared buffers, symbols and frozen objects', () => {
    const [whole, key] = [Float64Array.of(1, 2, 3), Symbol('key')]
    const original = { whole, tail: whole.subarray(1), key, [key]: Object.freeze([1]) }
    const copy = decoded(Object.assign(original, { self: original })).value
    copy.whole[2] = 9
    assert.deepEqual([copy.self === copy, copy.tail[1], whole[2]], [true, 9, 3])
    assert.deepEqual([copy[copy.key], Object.isFrozen(copy[copy.key])], [[1], true])
  })

  it("gives the thread's own instance of what placelab and Node export", () => {
    const named = [stages.abacus, flows.mpl5.stages[0].use, Placement, join, Math.hypot, z, existsSync]
    decoded(named).value.forEach((copy, i) => assert.equal(copy, named[i]))
  })

  it('prints as the original does, and its variables can be read', () => {
    const [limit, zero, weights] = [Infinity, -0, [1, 2]]
    const model = { span: (at) => Math.min(limit, weights[0] * at) + zero }
    const { span } = decoded(model).value
    const closures = new Closures()
    const captured = closures.captured(span, ['limit', 'zero', 'weights', 'Math'])
    closures.close()
    assert.equal(Function.prototype.toString.call(span), String(model.span))
    assert.deepEqual(Object.fromEntries(captured), { limit, zero, weights })
  })

  it('keeps classes, with their parents, static members and instances, and runs no static code twice', () => {
    const made = []
    class Shape {
      static unit = made.push('Shape')
      scale = 2
      get area() {
        return this.scale * Shape.unit
      }
    }
    class Square extends Shape {
      #side = 3
      get area() {
        return super.area * this.#side ** 2
      }
      *[Symbol.iterator]() {
        yield this.area
      }
    }
    Shape.unit = 5
    const shape = Object.assign(new Shape(), { scale: 7 })
    const work = () => [...new Square(), shape.area, shape instanceof Shape, Square.name, made.length]
    assert.deepEqual(call(work), { result: [90, 35, true, 'Square', 1], objection: undefined })
  })

  it('keeps the state of an installed package, and of a changed Math', () => {
    const source = 'let scale = 1; exports.setScale = (to) => (scale = to); exports.scaled = (x) => scale * x'
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- the package is made here
    const units = require(join(scratch({ 'node_modules/units/index.js': source }), 'node_modules/units'))
    units.setScale(4)
    const { random } = Math
    Math.random = () => 0.25
    const decoder = decoded(() => [units.scaled(mean([1, 3])), Math.floor(8 * Math.random())])
    Math.random = random
    assert.deepEqual([decoder.value(), decoder.objection()], [[8, 2], undefined])
  })

  it("keeps a module's getters as getters, and minds an export that no function names", () => {
    const module = {
      __esModule: true,
      other: 2,
      get scale() {
        return 3
      },
      twice() {
        return this.other
      },
    }
    const copy = decoded([() => module.scale, module]).value[1]
    assert.deepEqual([copy.scale, 'get' in Object.getOwnPropertyDescriptor(copy, 'scale')], [3, true])
    assert.equal(call(() => module.twice()).objection, "uses 'other' of a module")
  })

  it('minds nothing that the function leaves alone', () => {
    const [isVerbose, unused] = [false, new WeakMap()]
    assert.deepEqual(
      call(() => (isVerbose ? console.log(unused) : 1)),
      { result: 1, objection: undefined },
    )
  })

  let count = 0
  const [log, cache, buffer, record] = [[], new Map(), new Float64Array(2), { inner: { n: 0 } }]
  const [weak, bound, schema, emitter] = [new WeakMap(), Math.max.bind(null), z.number().default(3), new EventEmitter()]
  const [file, design, shared] = [join(scratch(), 'log'), smallPeko(50), new Int32Array(new SharedArrayBuffer(4))]
  const labelled = Object.assign(new Float64Array(1), { unit: 2 })
  const secret = new (class {
    #n = 1
    read = () => this.#n
  })()
  const outer = new (class {
    n = 1
    read = () => this.n
  })()
  const child = {
    __proto__: { n: 1 },
    read() {
      return super.n
    },
  }
  const objections = [
    ["changes 'count'", () => count++],
    ["changes 'log'", () => log.push(1)],
    ["changes 'cache'", () => cache.set(1, 2)],
    ["changes 'buffer'", () => buffer.fill(-0)],
    ["changes 'record'", () => record.inner.n++],
    ["changes 'design'", () => design.netWeight[0]++],
    ['uses console', () => console.log('text')],
    ['uses process', () => process.env.HOME],
    ['uses display', () => display(1)],
    ['uses optimalPlacement', () => optimalPlacement(design)],
    ['uses fs.appendFileSync', () => appendFileSync(file, 'text')],
    ['uses a WeakMap', () => weak.has(log)],
    ['uses a bound function', () => bound(1)],
    ['uses a zod schema as it runs', () => schema.parse(undefined)],
    ['uses an instance of EventEmitter', () => emitter.emit('step')],
    ['uses shared memory', () => shared[0]],
    ['uses a typed array with named properties', () => labelled.unit],
    ['uses an object with #private fields', () => secret.read()],
    ["uses an arrow function that takes 'this' from outside", () => outer.read()],
    ["uses 'super' outside its class", () => child.read()],
  ]
  for (const [objection, work] of objections) {
    it(`objects when it ${objection}, even if errors are caught`, () => {
      const careless = () => {
        try {
          return work()
        } catch {
          return 0
        }
      }
      assert.equal(call(careless).objection, objection)
      assert.deepEqual([count, log, existsSync(file)], [0, [], false])
    })
  }
})
