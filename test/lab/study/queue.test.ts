import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { external, externalStage, flows, optimalPlacement, study, writePlacement } from '../../../lib'
import { JobQueue } from '../../../lib/lab/study/jobs/queue'
import { connect } from '../../../lib/lab/study/jobs/redis'
import { codeVersion } from '../../../lib/lab/study/store/keys'
import { pack, unpack } from '../../../lib/core/formats/packing'
import { smallPeko } from '../../support/designs'
import { cli, describeWith, placelab, scratch } from '../../support/environment'
import { timeless, watchedStudy } from '../../support/studies'

async function listening() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  return { server, port: server.address().port }
}

async function freePort() {
  const { server, port } = await listening()
  await once(server.close(), 'close')
  return port
}

const printed = (stream, pattern) =>
  new Promise((resolve) => stream.on('data', (text) => pattern.test(text) && resolve()))

describe('a queue that cannot be reached', () => {
  it('is a clear error, with no password in it, for a study and for a worker', async () => {
    const queue = `redis://me:secret@127.0.0.1:${await freePort()}`
    await assert.rejects(
      study({ designs: smallPeko(100), queue, store: scratch() }),
      /^InputError: Redis at redis:\/\/127.0.0.1:\d+ cannot be reached \(.*ECONNREFUSED/,
    )
    const { status, stderr } = placelab(['worker', '--redis', queue])
    assert.deepEqual([status, /cannot be reached/.test(stderr), stderr.includes('secret')], [2, true, false])
    await assert.rejects(study({ designs: smallPeko(100), queue: 'localhost' }), /must look like redis:/)
  })

  it('is one too when something listens and never answers', async () => {
    const { server, port } = await listening()
    await assert.rejects(
      study({ designs: smallPeko(100), queue: `redis://127.0.0.1:${port}`, store: scratch() }),
      /cannot be reached/,
    )
    server.close().unref()
  })
})

describeWith(['redis'], 'a study on Redis', () => {
  const children = []
  let queue, redis, port
  const start = async (command, args, stream, ready) => {
    const child = spawn(command, args, { cwd: scratch(), env: { PATH: process.env.PATH } })
    children.push(child)
    await printed(child[stream], ready)
    return child
  }
  const startWorker = (...more) =>
    start(process.execPath, [cli, 'worker', '--redis', queue, '--jobs', '1', ...more], 'stderr', /serving/)
  const startRedis = () =>
    start('redis-server', ['--bind', '127.0.0.1', '--port', String(port), '--save', ''], 'stdout', /Ready to accept/)
  beforeEach(async () => {
    port = await freePort()
    queue = `redis://127.0.0.1:${port}`
    redis = await startRedis()
  })
  afterEach(() => children.splice(0).forEach((child) => child.kill('SIGKILL')))

  it('equals the local one, though one of two workers is killed in mid-job', async () => {
    const [victim, survivor] = await Promise.all([startWorker(), startWorker()])
    const logs = ['', '']
    ;[victim, survivor].forEach((worker, i) => worker.stderr.on('data', (text) => (logs[i] += text)))
    printed(victim.stderr, /started/).then(() => victim.kill('SIGKILL'))
    const grid = { designs: [smallPeko(2500), smallPeko(400)], params: { 'global.targetDensity': [1, 0.5] }, seeds: 2 }
    const remote = await watchedStudy({ ...grid, queue, store: scratch() })
    const local = await watchedStudy({ ...grid, store: scratch() })
    assert.deepEqual(timeless(remote.rows), timeless(local.rows))
    const [, orphan] = /^started (\w+)\n$/.exec(logs[0])
    assert.ok(logs[1].includes(`finished ${orphan}`))
    survivor.kill('SIGTERM')
    assert.deepEqual(await once(survivor, 'exit'), [0, null])
  })

  it('has workers that run only the outside commands that their owner allowed', async () => {
    const [design, folder] = [smallPeko(100), scratch()]
    const [best, mark, file] = ['best.pl', 'mark', 'flow.json'].map((name) => join(folder, name))
    await writePlacement(optimalPlacement(design), best)
    const command = `: {aux}; cp ${best} {out}`
    const allowed = external({ name: 'allowed', command })
    writeFileSync(file, JSON.stringify(allowed))
    const tried = [
      allowed,
      flows.fast.replace('global', externalStage({ command })),
      external({ name: 'longer', command: `${command}; echo > ${mark}` }),
      external({ name: 'elsewhere', command, cwd: folder }),
      external({ name: 'folder', folder }),
    ]
    const outcomes = async () =>
      (await watchedStudy({ designs: design, flows: tried, queue, store: scratch() })).rows.map(({ status, reason }) =>
        /its owner has not allowed/.test(reason) ? 'refused' : status,
      )
    const plain = await startWorker()
    assert.deepEqual(await outcomes(), Array(5).fill('refused'))
    plain.kill('SIGTERM')
    await once(plain, 'exit')
    await startWorker('--allow', file)
    assert.deepEqual(await outcomes(), ['ok', 'ok', 'refused', 'refused', 'refused'])
    assert.ok(!existsSync(mark))
  })

  it('has workers that refuse another version, and anything but built-in parts', async () => {
    await startWorker()
    const jobs = await JobQueue.open(queue)
    const submit = async (id, changes) => {
      const job = { version: codeVersion, design: 'd', flow: flows.default.toJSON(), seed: 1, ...changes }
      return unpack(await jobs.run(id, job, pack(smallPeko(100).toData()), new AbortController().signal))
    }
    try {
      assert.equal((await submit('fine', {})).status, 'ok')
      assert.match(
        (await submit('old', { version: '0.0.1+abc' })).reason,
        /refused it: the job is for placelab 0\.0\.1\+abc/,
      )
      assert.match(
        (await submit('own', { flow: { stages: [{ name: 'a', use: 'mine' }] } })).reason,
        /Unknown stage 'mine'/,
      )
    } finally {
      await jobs.close()
    }
    const own = flows.flat.insertAfter('start', { name: 'mine', run: () => [] })
    await assert.rejects(
      study({ designs: smallPeko(100), flows: own, queue, store: scratch() }),
      /workers take no code/,
    )
  })

  /** Runs a study whose jobs have all been queued, with no worker, when `mishap` comes. */
  const studyAfter = async (mishap) => {
    const client = await connect(queue, 0)
    const running = watchedStudy({ designs: smallPeko(100), seeds: 3, queue, store: scratch() })
    while ((await client.llen('bull:placelab:wait')) < 3) await sleep(20)
    await mishap(client)
    client.disconnect()
    return (await running).rows.map(({ status, reason }) => reason || status)
  }

  it('sends its design and jobs again after Redis has restarted with nothing', async () => {
    const ends = await studyAfter(async () => {
      redis.kill('SIGKILL')
      await once(redis, 'exit')
      await startRedis()
      await startWorker()
    })
    assert.deepEqual(ends, ['ok', 'ok', 'ok'])
  })

  it('goes on with the same worker after a restart in mid-job', async () => {
    const worker = await startWorker()
    const running = watchedStudy({ designs: smallPeko(400), seeds: 3, queue, store: scratch() })
    await printed(worker.stderr, /started/)
    redis.kill('SIGKILL')
    await once(redis, 'exit')
    await startRedis()
    assert.deepEqual(
      (await running).rows.map(({ status }) => status),
      ['ok', 'ok', 'ok'],
    )
  })

  it('sends a design again that Redis has evicted', async () => {
    const ends = await studyAfter(async (client) => {
      assert.equal(await client.del(await client.keys('placelab:design:*')), 1)
      await startWorker()
    })
    assert.deepEqual(ends, ['ok', 'ok', 'ok'])
  })

  it('says when no worker is there, and when Redis goes away', async () => {
    const waiting = watchedStudy(
      { designs: smallPeko(100), queue, store: scratch() },
      ({ note }) => /no worker/.test(note) && redis.kill('SIGKILL'),
    )
    await assert.rejects(waiting, /connection to Redis .* was lost/)
  })
})
