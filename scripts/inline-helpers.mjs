// An AssemblyScript transform that inlines every helper into its kernel: a call would spill the SIMD registers.
// Writing @inline on each would do the same, but decorators on functions stop the formatter and the linter.
import { CommonFlags, Node, NodeKind } from 'assemblyscript'
import { Transform } from 'assemblyscript/transform'

export default class InlineHelpers extends Transform {
  afterParse({ sources }) {
    const declarations = sources.filter((source) => !source.isLibrary).flatMap((source) => source.statements)
    for (const node of declarations.flatMap((declaration) => declaration.members ?? declaration)) {
      if (node.kind !== NodeKind.FunctionDeclaration && node.kind !== NodeKind.MethodDeclaration) continue
      const isKernel = node.is(CommonFlags.Export) && node.signature.parameters[0]?.name.text === 'task'
      const inline = Node.createDecorator(Node.createIdentifierExpression('inline', node.range), null, node.range)
      if (!isKernel) node.decorators = [inline]
    }
  }
}
