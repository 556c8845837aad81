import type { NuxtApp } from '#app'
import type { Pager } from '../pagination/pager.ts'
import { type PageQuery, type Query, type QueryChanges, usePageQuery } from './query.ts'

/** Keeps a list's page in the query. */
export class UrlPage {
  readonly #query: PageQuery
  readonly #key: string
  /** What the URL had when the list last looked. */
  #seen: { page: number; visit: unknown }

  constructor(nuxtApp: NuxtApp, key: string | true) {
    this.#query = usePageQuery(nuxtApp)
    this.#key = key === true ? 'page' : key
    this.#seen = this.look()
  }

  /** Anything but one plain number is the first page. */
  get page(): number {
    const text = this.#query.read()[this.#key]
    return typeof text === 'string' && /^[1-9]\d{0,5}$/.test(text) ? Number(text) : 1
  }

  get hasMoved(): boolean {
    return this.page !== this.#seen.page
  }

  look(): { page: number; visit: unknown } {
    return { page: this.page, visit: this.#query.visit() }
  }

  #changesFor(page: number): QueryChanges {
    return { [this.#key]: page > 1 ? String(page) : undefined }
  }

  linkTo(page: number): { query: Query } {
    return this.#query.linkTo(this.#changesFor(page))
  }

  write(page: number, history?: 'push'): void {
    if (page !== this.page) this.#query.write(this.#changesFor(page), history)
    this.#seen = this.look()
  }

  /** New params start at the first page, unless they came with a URL that has its own. */
  steer(pager: Pager, hasNewParams: boolean): void {
    const isVisit = this.#query.visit() !== this.#seen.visit
    if (hasNewParams && !isVisit) return this.write(1)
    if (hasNewParams || this.hasMoved) pager.target = { ...pager.target, page: this.page }
    this.#seen = this.look()
  }
}
