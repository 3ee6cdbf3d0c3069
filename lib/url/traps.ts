const MAX_URL_LENGTH = 4096
const MAX_REPEATS = 3

/** Why a URL looks like part of an endless space, if it does. */
export function trapIn({ href, pathname }: URL): string | undefined {
  if (href.length > MAX_URL_LENGTH) return `the URL has ${href.length} characters, over the limit of ${MAX_URL_LENGTH}`
  const run = repeatedRun(pathname.slice(1).split('/'))
  return run && `the path repeats "${run.join('/')}/" more than ${MAX_REPEATS} times`
}

function repeatedRun(segments: string[]): string[] | undefined {
  for (let length = 1; length * (MAX_REPEATS + 1) <= segments.length; length++) {
    let echoes = 0
    for (let index = length; index < segments.length; index++) {
      echoes = segments[index] === segments[index - length] ? echoes + 1 : 0
      if (echoes === length * MAX_REPEATS) return segments.slice(index + 1 - length, index + 1)
    }
  }
  return undefined
}
