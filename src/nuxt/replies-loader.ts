interface LoaderContext {
  getOptions: () => { code: string }
}

/** Under webpack and Rspack, gives an API's `operations.js` as it is with response checks. */
export default function load(this: LoaderContext): string {
  return this.getOptions().code
}
