const TOKEN = /^[!#$%&'*+.^_`|~0-9A-Za-z-]+$/
const CONTROL = /[^\t -~\u0080-\uffff]/
/** These would change how the connection is spoken to. */
const RESERVED = new Set(['expect', 'transfer-encoding', 'upgrade'])

/** Whether a text may be the name of a header or a method. */
export function isToken(text: string): boolean {
  return TOKEN.test(text)
}

/** Why a request header cannot be sent, if it cannot. The value may be a secret, and is never quoted. */
export function headerProblem(name: string, value: string): string | undefined {
  if (!isToken(name)) return "a header's name must be letters, digits and hyphens, without spaces"
  if (RESERVED.has(name.toLowerCase())) return `the header ${name} belongs to the connection, and cannot be set`
  if (/[\r\n]/.test(value)) return `the value of the header ${name} has a line break`
  if (CONTROL.test(value)) return `the value of the header ${name} has a control character`
  return undefined
}
