// What the tests of features in pairs share.
import { filesIn } from '../lib/archive/support.js'

export const pathOf = (url) => new URL(url).pathname
export const pathsOf = (pages) => pages.map(({ url }) => pathOf(url)).sort()
export const urlset = (urls) => `<urlset>${urls.map((url) => `<url><loc>${url}</loc></url>`).join('')}</urlset>`

/** The contents of the files below a folder, sorted. */
export const contentsOf = (folder) => Object.values(filesIn(folder)).sort()
