const EXCERPT_LENGTH = 200
/** Enough of the input to find the end of a password that starts within the excerpt. */
export const EXCERPT_SOURCE_LENGTH = 1000

const PASSWORD = /(^|\/\/|["\s])([^\s/:@"]{0,200}):(?!\/\/|\s*")(?:[^/]*(?=@)|[^/]{200,}$)/g
const SECRET_FIELD = /["'{,\s](?:headers|body)["']?\s*:/i

/** The start of some bad input, fit for a record or a warning: short, and without a password, headers or a body. */
export function excerpt(input: string): string {
  const start = input.slice(0, EXCERPT_SOURCE_LENGTH)
  const secretAt = start.search(SECRET_FIELD)
  const text = (secretAt < 0 ? start : start.slice(0, secretAt)).replace(PASSWORD, '$1$2')
  const whole = secretAt < 0 && start === input && text.length <= EXCERPT_LENGTH
  return whole ? text : `${text.slice(0, EXCERPT_LENGTH)}…`
}
