/** A table whose cells are Markdown already. */
function table(columns, rows) {
  const line = (cells) => `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`
  return [columns, columns.map(() => '--'), ...rows].map(line).join('\n')
}

function page(...blocks) {
  return `${blocks.flat().filter(Boolean).join('\n\n')}\n`
}

const code = (text) => `\`${text}\``

module.exports = { code, page, table }
