/** Runs in a page, before its scripts, so a fake clock that comes later does not stop it. */
function defineSettle() {
  const { setTimeout, requestIdleCallback } = window
  let open = 0
  let changes = 0

  const count = (target, name) => {
    const original = target[name]
    target[name] = async function (...args) {
      open++
      try {
        return await original.apply(this, args)
      } finally {
        open--
        changes++
      }
    }
  }
  count(window, 'fetch')
  count(Response.prototype, 'arrayBuffer')

  window.idle = () => new Promise((resolve) => requestIdleCallback(resolve))
  window.settle = async () => {
    // A reply can lead to another request, which the runtime may put off until the next task.
    for (let calmTurns = 0; calmTurns < 3;) {
      const before = changes
      await new Promise((resolve) => setTimeout(resolve))
      const held = open && (await window.countUnanswered())
      calmTurns = open <= held && changes === before ? calmTurns + 1 : 0
    }
  }
}

/**
 * Gives a page `settle()`, which waits until each request that it has sent is either answered and
 * read, or has reached `api` and waits there. So a request that should not be made has arrived too.
 */
export async function addSettle(page, api) {
  await page.exposeFunction(
    'countUnanswered',
    () => api.requests.filter(({ res, closed }) => !closed && !res.headersSent).length,
  )
  await page.addInitScript(defineSettle)
  page.settle = () => page.evaluate(() => window.settle())
  // `onNuxtReady` runs its callbacks when the browser is first idle.
  page.ready = () => page.evaluate(() => window.idle().then(window.settle))
}
