import type { Element } from 'domhandler'
import { childElements, elementsOf } from '../dom/elements.js'

const MAX_COLUMNS = 200

/** Spans and short rows are filled with empty cells, at most this many for each real one. */
const MAX_FILLING = 20

/** The rows of a table, all of one length. A place that a span covers is empty. */
export type Grid = (Element | undefined)[][]

/** The cells of a table of data. Gives undefined for one that only lays out the page, or has no sensible grid. */
export function gridOf(table: Element, includes: (element: Element) => boolean): Grid | undefined {
  const inside = elementsOf(table, (element) => element.name !== 'table' && includes(element)).filter(includes)
  const has = (names: RegExp): boolean => inside.some(({ name }) => names.test(name))
  const rows = inside
    .filter(({ name }) => name === 'tr')
    .map((row) => childElements(row).filter((cell) => isCell(cell) && includes(cell)))
    .filter((cells) => cells.length > 0)

  if (rows.length === 0 || /^(?:presentation|none)$/.test(table.attribs.role ?? '') || has(/^(?:table|h[12])$/)) {
    return undefined
  }
  const isTabular = rows.length > 1 && rows.some((cells) => cells.length > 1) && !has(/^(?:pre|h[3-6])$/)
  return isTabular || has(/^th$/) ? place(rows) : undefined
}

function isCell({ name }: Element): boolean {
  return name === 'td' || name === 'th'
}

function place(rows: Element[][]): Grid | undefined {
  /** For each column, the first row in which it is free again. */
  const freeFrom: number[] = []
  const grid: Grid = []
  let width = 0
  for (const [index, cells] of rows.entries()) {
    const row: Grid[number] = []
    let column = 0
    for (const cell of cells) {
      while ((freeFrom[column] ?? 0) > index) column++
      if (column >= MAX_COLUMNS) return undefined
      row[column] = cell
      const end = Math.min(column + span(cell.attribs.colspan), MAX_COLUMNS)
      while (column < end) freeFrom[column++] = index + span(cell.attribs.rowspan)
    }
    width = Math.max(width, row.length)
    grid.push(row)
  }
  if (width * rows.length > MAX_FILLING * rows.flat().length) return undefined
  return grid.map((row) => Array.from({ length: width }, (_, column) => row[column]))
}

function span(value = ''): number {
  return Math.max(Number.parseInt(value, 10) || 1, 1)
}
