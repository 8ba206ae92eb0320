const { cellsOf } = require('./course')
const { page } = require('./markdown')

const PICTURES = { 'image/png': 'png', 'image/jpeg': 'jpg' }

/** A stored notebook as Markdown. `keep` takes a picture's ending and bytes, and returns the path that it has given it. */
function notebookPage(name, keep) {
  const pictureOf = (data) => {
    const type = Object.keys(PICTURES).find((own) => own in data)
    return type && keep(PICTURES[type], Buffer.from(textOf(data[type]), 'base64'))
  }
  const shown = ({ text, data = { 'text/plain': text ?? '' } }) => {
    const picture = pictureOf(data)
    const plain = textOf(data['text/plain'] ?? '')
    return picture ? `![${plain.replace(/[[\]\n]/g, ' ')}](${picture})` : fenced('text', plain)
  }
  const blocks = cellsOf(name).map(({ cell_type: type, source, outputs, attachments }) =>
    type === 'code'
      ? [fenced('ts', textOf(source)), ...outputs.map(shown)]
      : textOf(source).replace(/attachment:([^)\s]+)/g, (_, file) => pictureOf(attachments[file])),
  )
  return page(...blocks)
}

/** Jupyter stores a text whole, or as a list of lines. */
function textOf(stored) {
  return [stored].flat().join('')
}

function fenced(language, text) {
  return text.trim() && `\`\`\`\`${language}\n${text.trimEnd()}\n\`\`\`\``
}

module.exports = { notebookPage }
