import { Arena } from './arena.js'
import { Column } from './column.js'
import { TextIndex } from './text-index.js'

/** Numbers URLs from 0 up. Most are only the target of a link, so a URL's text is kept only on request. */
export class Urls {
  /** The ids given out so far. */
  count = 0
  #ids = new TextIndex()
  #texts = new Arena()
  #places = new Column()

  idOf(url: string): number {
    return this.#ids.get(url) ?? this.#add(url)
  }

  /** The id of a URL that a report may have to print. With `replace`, this spelling wins over an earlier one. */
  keep(url: string, replace = false): number {
    const id = this.idOf(url)
    const isKept = replace ? this.text(id) === url : this.#places.get(id) !== undefined
    if (!isKept) this.#places.set(id, this.#texts.putText(url))
    return id
  }

  /** The text of a URL that was kept. */
  text(id: number): string {
    const place = this.#places.get(id)
    return place === undefined ? '' : this.#texts.text(place)
  }

  #add(url: string): number {
    this.#ids.set(url, this.count)
    return this.count++
  }
}
