import { type Element, isTag } from 'domhandler'
import { childElements } from '../dom/elements.js'

const LANGUAGE_CLASS =
  /(?:^|\s)(?:language-|lang-|highlight-(?:source-)?|brush:\s*|sourceCode\s+(?!sourceCode))([\w+#.-]+)/
const NO_LANGUAGE = /^(?:default|none|plain|plaintext|text)$/

/** The language of a `pre`, which highlighters name on it, on the `code` inside it, or on a wrapper. */
export function languageOf(pre: Element): string | undefined {
  const code = childElements(pre).find(({ name }) => name === 'code')
  for (const element of [code, pre, pre.parent, pre.parent?.parent]) {
    if (!element || !isTag(element)) continue
    const { class: classes = '', 'data-language': named, 'data-lang': short } = element.attribs
    const language = /^[\w+#.-]+/.exec(named ?? short ?? '')?.[0] ?? LANGUAGE_CLASS.exec(classes)?.[1]
    if (language) return NO_LANGUAGE.test(language) ? undefined : language.toLowerCase().replace(/^python3$/, 'python')
  }
  return undefined
}
