/** Only gives the handlers their types. */
export function defineApiMock<Handlers>(handlers: Handlers): Handlers {
  return handlers
}
