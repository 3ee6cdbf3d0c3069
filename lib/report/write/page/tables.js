// Sorts and filters the report's tables. The page reads the same without it.
const collator = new Intl.Collator('en', { numeric: true })

function sortBy(head) {
  const table = head.closest('table')
  const isFigure = head.classList.contains('figure')
  const descending = head.ariaSort ? head.ariaSort === 'ascending' : isFigure
  for (const other of head.parentElement.cells) other.ariaSort = null
  head.ariaSort = descending ? 'descending' : 'ascending'

  const keyOf = (cell) => (isFigure ? Number(cell.dataset.value) : cell.textContent)
  const compare = isFigure ? (a, b) => a - b : collator.compare
  const keyed = [...table.tBodies[0].rows].map((row) => ({ row, key: keyOf(row.cells[head.cellIndex]) }))
  keyed.sort((a, b) => (descending ? compare(b.key, a.key) : compare(a.key, b.key)))
  table.tBodies[0].replaceChildren()
  for (const { row } of keyed) table.tBodies[0].append(row)
}

function filterBy(input) {
  const card = input.closest('.card')
  const words = input.value.toLowerCase().match(/\S+/g) ?? []
  const rows = [...card.querySelector('tbody').rows]
  for (const row of rows) {
    const text = Array.from(row.cells, (cell) => cell.textContent.toLowerCase()).join(' ')
    row.hidden = !words.every((word) => text.includes(word))
  }
  const matches = rows.filter((row) => !row.hidden).length
  card.querySelector('output').value = words.length > 0 ? `${matches} of ${rows.length}` : ''
}

for (const head of document.querySelectorAll('thead th')) head.addEventListener('click', () => sortBy(head))
for (const input of document.querySelectorAll('input')) input.addEventListener('input', () => filterBy(input))
