/** Runs a function with a module: at once if it has been loaded, and otherwise when it is. */
export type OnDemand<Module> = <Result>(use: (module: Module) => Result) => Result | Promise<Result>

/** For a part of the runtime that only some pages need, and that the others should not download. */
export function onDemand<Module>(load: () => Promise<Module>): OnDemand<Module> {
  let loaded: Module | undefined
  return (use) => (loaded ? use(loaded) : load().then((module) => use((loaded = module))))
}
