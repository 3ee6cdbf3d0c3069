/** Writes a value as indented JSON, piece by piece. A map is an object, and any other iterable is an array. */
export function* writeJson(value: unknown): Generator<string> {
  yield* pieces(value, '\n')
  yield '\n'
}

function* pieces(value: unknown, newline: string): Generator<string> {
  if (!isObject(value) || isFlat(value)) return yield JSON.stringify(value)
  const isList = Symbol.iterator in value && !(value instanceof Map)
  const [open, close] = isList ? '[]' : '{}'
  const inner = `${newline}  `
  let before = open
  for (const [label, member] of isList ? itemsOf(value as Iterable<unknown>) : fieldsOf(value)) {
    yield `${before}${inner}${label}`
    yield* pieces(member, inner)
    before = ','
  }
  yield before === open ? `${open}${close}` : `${newline}${close}`
}

function* itemsOf(list: Iterable<unknown>): Generator<[label: string, member: unknown]> {
  for (const item of list) yield ['', item]
}

function* fieldsOf(object: object): Generator<[label: string, member: unknown]> {
  for (const [key, field] of object instanceof Map ? object : Object.entries(object)) {
    if (field !== undefined) yield [`${JSON.stringify(key)}: `, field]
  }
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null
}

/** Whether it is small and plain, and so goes on one line. */
function isFlat(object: object): boolean {
  return !(Symbol.iterator in object) && !Object.values(object).some(isObject)
}
