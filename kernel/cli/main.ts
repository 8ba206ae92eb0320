#!/usr/bin/env node
// The command line. Each command loads its own code, so that none waits for another's.
import { Command, CommanderError } from 'commander'
import { InputError, NoLegalResultError } from '../../lib/core/model/errors'
import { version } from '../../lib/package'
import type { BenchChoice } from './bench'
import {
  assignment,
  BYTES,
  decimal,
  type FlowOptions,
  MILLISECONDS,
  pair,
  positiveNumber,
  quantity,
  repeated,
  wholeNumber,
} from './options'

const program = new Command('placelab')
  .description('VLSI placement for notebooks, scripts and the shell.')
  .version(version)
  .exitOverride()
  .showHelpAfterError('(add --help for usage)')

const LEF_HELP = 'a LEF file of a DEF or Verilog design; may be repeated (default: those beside it)'

function withFlowOptions(command: Command): Command {
  return command
    .option('--flow <name>', 'a built-in flow, or a JSON file', 'default')
    .option('--set <path=value...>', 'change parameters; `placelab flows default` lists them', assignment)
    .option('--seed <n>', 'the random seed', wholeNumber, 1)
    .option('--threads <n>', 'threads to use (default: the cores, up to 8)', positiveNumber)
    .option('--json', 'print the results as JSON')
}

/** The options of `load` for a design in DEF or Verilog. */
function withChipOptions(command: Command): Command {
  return command
    .option('--lef <file.lef>', LEF_HELP, repeated)
    .option(
      '--verilog <file.v>',
      'the netlist of a floorplan DEF, or another file of a Verilog design; may be repeated',
      repeated,
    )
    .option('--top <module>', 'the top module (default: the one that no other uses)')
    .option('--utilization <share>', 'make a floorplan whose core is this full (default for Verilog: 0.6)', decimal)
    .option('--aspect <ratio>', "that core's height over its width (default: 1)", decimal)
    .option('--die <width,height>', 'make a floorplan with a die of this size, in microns', pair)
    .option('--halo <microns>', 'the margin around each macro of a new floorplan (default: two rows)', decimal)
}

function withTimingOptions(command: Command): Command {
  return withChipOptions(command)
    .option('--lib <file.lib>', 'a Liberty file, to time the design by; may be repeated', repeated)
    .option('--sdc <file.sdc>', 'its clocks and other timing constraints')
    .option('--wire-rc <kohm,ff>', "the resistance and capacitance of a micron of wire (default: the LEF's)", pair)
}

withTimingOptions(withFlowOptions(program.command('place')))
  .description('place a design')
  .argument('<design>', 'a Bookshelf .aux file, a .def or .v file, or a name from `placelab datasets`')
  .option('--padding <sites>', 'keep this many sites free on each side of every cell', wholeNumber)
  .option('--constraints <file.json>', 'fences, blockages, halos and the like')
  .option('--free-pads', 'let pads of one size trade places; for the flow constrained')
  .option('--from <start.pl>', 'start from this placement, a .pl, .def, .csv or .npz file')
  .option('--may-lengthen', "take the flow's result even if a legal start was shorter")
  .option('--flip', 'end by flipping cells left to right, where that shortens the wires')
  .option('--out <result.pl>', 'write the placement here, as a .pl, .def, .csv or .npz file')
  .option('--out-spef <result.spef>', "write the wires' parasitics here")
  .option('--out-verilog <result.v>', 'write the flat netlist that goes with them here')
  .action(async (design: string, options: FlowOptions) => (await import('./place.js')).placeCommand(design, options))

withFlowOptions(program.command('floorplan'))
  .description('floorplan hard and soft blocks')
  .argument('<design>', 'a .blocks, .yal or .aux file, or a name from `placelab datasets`')
  .option('--whitespace <share>', "the outline's area beyond the blocks' (default: 0.1)", decimal)
  .option('--aspect <ratio>', "the outline's height over its width (default: 1)", decimal)
  .option('--width <units>', "the outline's width, in place of those two", decimal)
  .option('--height <units>', "the outline's height", decimal)
  .option('--outline', 'fit an outline, as every flow but mb-tree does unless told')
  .option('--no-outline', 'let the floorplan have any size')
  .option('--area-weight <share>', 'with no outline: 1 for area alone, 0 for wirelength alone (default: 0.5)', decimal)
  .option('--pads <how>', 'scale them onto the outline, or keep them where they are (default: scale)')
  .option('--out <result.pl>', 'write the floorplan here')
  .option('--closest <misfit.pl>', 'if the outline is not met, write the closest fit here')
  .action(async (design: string, options: FlowOptions) =>
    (await import('./floorplan.js')).floorplanCommand(design, options),
  )

withFlowOptions(program.command('partition'))
  .description('partition a hypergraph, a graph or a design')
  .argument('<design>', 'a .hgr, .graph, .net, .netD or .aux file, or a name from `placelab datasets`')
  .option('--parts <k>', 'how many parts (default: 2)', positiveNumber)
  .option('--ubfactor <percent>', 'how far a side of each bisection may be from its target (default: 2)', decimal)
  .option('--targets <a,b,...>', "the parts' relative weights", (list) => list.split(',').map(decimal))
  .option('--objective <name>', 'cut or connectivity (default: cut)')
  .option('--fixed <parts.fix>', 'a line for each cell: the part that it must be in, or -1')
  .option('--from <start.part>', 'improve this partition')
  .option('--out <result.part>', "write each cell's part here")
  .action(async (design: string, options: FlowOptions) =>
    (await import('./partition.js')).partitionCommand(design, options),
  )

withFlowOptions(program.command('route'))
  .description('find global routes')
  .argument('<design>', 'a Labyrinth or .gr file, a placed design, or a name from `placelab datasets`')
  .option('--lef <file.lef>', LEF_HELP, repeated)
  .option('--from <placed.pl>', 'route this placement, a .pl or .def file')
  .option('--capacity <wires[,vertical]>', "across a tile's side (default: from the LEF's layers)", (list) =>
    list.split(',').map(wholeNumber),
  )
  .option('--tile-rows <n>', "a tile's side, in row heights (default: 4)", decimal)
  .option('--track-share <share>', "of the LEF's tracks that signals may use (default: 0.6)", decimal)
  .option('--out <result.route>', 'write the routes here')
  .action(async (design: string, options: FlowOptions) => (await import('./route.js')).routeCommand(design, options))

withFlowOptions(program.command('stack'))
  .description('place a design in 3D')
  .argument('<design>', 'an ICCAD 2022 file, a design to fold into tiers, or a name from `placelab datasets`')
  .option('--lef <file.lef>', LEF_HELP, repeated)
  .option('--tiers <n>', 'how many (default: 2)', wholeNumber)
  .option('--out <result.txt>', "write the placement here, in the contest's format")
  .action(async (design: string, options: FlowOptions) => (await import('./stack.js')).stackCommand(design, options))

withChipOptions(program.command('convert'))
  .description('write a design, such as one in LEF/DEF, as Bookshelf or as NumPy arrays')
  .argument('<design>', 'a file, or a name from `placelab datasets`')
  .argument('[design.aux]', 'the same as --out')
  .option('--from <start.pl>', 'with this placement, a .pl or .def file')
  .option('--gzip', 'zip the files')
  .option('--out <design.aux>', 'write this file and the others beside it, or one .npz file')
  .action(async (design: string, target: string | undefined, options: object) =>
    (await import('./convert.js')).convertCommand(design, target, options),
  )

program
  .command('run')
  .description('execute a notebook without Jupyter')
  .argument('<notebook>', 'an .ipynb file')
  .option('--param <name=value...>', 'override the cell tagged `parameters`', assignment)
  .option('--out <executed.ipynb>', 'write the executed notebook here')
  .option('--static', 'in that notebook, keep pictures in place of interactive figures')
  .option('--html <report.html>', 'write a self-contained report here')
  .action(async (notebook: string, options: object) => (await import('./run.js')).runCommand(notebook, options))

program
  .command('notebooks')
  .description('copy the course of notebooks into a folder')
  .argument('<folder>', 'files that are there already are kept')
  .action(async (folder: string) => (await import('./notebooks.js')).notebooksCommand(folder))

program
  .command('kernel')
  .description('manage the Jupyter kernel')
  .command('install')
  .description('register the kernel for JupyterLab, Notebook and VS Code')
  .option('--prefix <folder>', 'install under this prefix, such as a virtual environment, and not for the user')
  .action(async ({ prefix }: { prefix?: string }) => {
    const { installKernel } = await import('../jupyter/install.js')
    console.log(`Installed the kernel 'placelab' in ${await installKernel(prefix)}`)
  })

program
  .command('flows')
  .description("list the flows, or one flow's parameters")
  .argument('[flow]', 'a built-in flow, or a JSON file')
  .option('--task <name>', 'place, floorplan, partition, route or stack, where several have a flow of that name')
  .option('--json', 'print JSON, which --flow takes back')
  .action(async (flow: string | undefined, options: object) => (await import('./flows.js')).flowsCommand(flow, options))

program
  .command('datasets')
  .description('list the designs that are known by name')
  .option('--json', 'print JSON')
  .action(async (options: object) => (await import('./datasets.js')).datasetsCommand(options))
  .command('fetch')
  .description("download designs into the user's cache")
  .argument('<names...>', 'designs or whole suites, such as ispd2005/adaptec1 or gsrc-hard')
  .option('--timeout <seconds>', 'give a try up after this long a silence (default: 30)', positiveNumber)
  .action(async (names: string[], options: object) => (await import('./datasets.js')).fetchCommand(names, options))

withTimingOptions(withFlowOptions(program.command('bench')))
  .description('time a flow by stage and by kernel, alone or in turn with another placer')
  .argument('[designs...]', 'files or names', ['peko01'])
  .option('--repeat <n>', 'runs of each; medians are reported', positiveNumber, 3)
  .option('--peer <command>', 'a shell command that places {aux} or {def}, and writes {out}; may be repeated', repeated)
  .option('--beside <flows...>', 'other placement flows to time in turn with --flow')
  .option('--speed-up', 'run --flow on one thread too')
  .option('--kernels', "time the hot kernels against this machine's limits instead")
  .option('--notebook', 'time studies and live views instead')
  .option('--viewer [chromium]', 'time the layout viewer in a browser instead (default: the Chromium on the PATH)')
  .option('--timer [sta]', 'time the static timer in turn with OpenSTA instead (default: the sta on the PATH)')
  .option('--parts', 'time parts as a cell would have them instead, against the built-in ones')
  .option(
    '--objectives [flows...]',
    'time and score the flows for congestion, timing, constraints, routing and 3D instead (default: all)',
  )
  .option('--partition', 'time a partitioner instead; a peer then cuts {hgr} or {graph} in two, and writes {out}')
  .option('--floorplan [flows...]', 'time these floorplanners in turn instead (default: b-tree defer patoma default)')
  .option('--stress [cases...]', 'time hard inputs instead (default: hub blockages net-on-all cancel)')
  .action(async (designs: string[], options: BenchChoice) =>
    (await import('./bench.js')).benchCommand(designs, options),
  )

program
  .command('worker')
  .description('serve studies from a Redis queue')
  .requiredOption('--redis <url>', 'such as redis://host:6379')
  .option('--jobs <n>', 'runs at a time (default: the cores)', positiveNumber)
  .option('--allow <flow>', 'a saved flow whose outside programs jobs may run; may be repeated', repeated)
  .action(async (options: { redis: string }) => (await import('./worker.js')).workerCommand(options))

const store = program.command('store').description('list or prune the stored runs of studies')

function withStoreOptions(command: Command): Command {
  return command
    .option('--store <folder>', "the store (default: PLACELAB_STORE, or the one in the user's cache)")
    .option('--runs', 'a line for each run, and not for each design and flow')
    .option('--json', 'print JSON')
}

withStoreOptions(store.command('list', { isDefault: true }))
  .description('say what the store holds')
  .action(async (options: object) => (await import('./store.js')).listCommand(options))

withStoreOptions(store.command('prune'))
  .description('remove runs, and the designs that no run needs')
  .option('--older-than <age>', 'those made this long ago, such as 30d or 12h', quantity(MILLISECONDS))
  .option('--max-size <size>', 'those of other builds and then the oldest, down to a size such as 2GB', quantity(BYTES))
  .option('--other-builds', "those that today's code would make anew")
  .option('--dry-run', 'say what would go, and remove nothing')
  .action(async (options: object) => (await import('./store.js')).pruneCommand(options))

// A closed pipe, as after `| head`, is not an error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1))

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2
  else {
    const isExplained = error instanceof InputError || error instanceof NoLegalResultError
    console.error(isExplained ? `placelab: ${error.message}` : error)
    process.exitCode = error instanceof InputError ? 2 : 1
  }
})
