// What `#openapi-mock/app` and `#openapi-mock/nitro` are without mock mode. A bundler then drops
// the code that uses them.
export const mockUrlOf = undefined
export const mockUpstream = undefined
