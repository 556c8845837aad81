/** Keeps what was worked out for the keys that were used last. */
export class Recent<Value> {
  private readonly values = new Map<string, Value>()
  private readonly limit: number

  constructor(limit: number) {
    this.limit = limit
  }

  get(key: string, make: () => Value): Value {
    const value = this.values.has(key) ? this.values.get(key)! : make()
    this.values.delete(key)
    this.values.set(key, value)
    if (this.values.size > this.limit) this.values.delete(this.values.keys().next().value!)
    return value
  }
}
