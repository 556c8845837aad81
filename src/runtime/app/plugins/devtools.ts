import { defineNuxtPlugin, onNuxtReady } from '#imports'
import type { NuxtApp, Plugin } from '#app'
import { BRIDGE, type BridgeMessage, randomId } from '../../devtools/bridge.ts'

/** Lets the tab that the developer is looking at answer first. */
const HIDDEN_DELAY_MS = 100

/** In dev, sends what the DevTools page's form asks for, with this app's headers and rules. */
const plugin: Plugin = defineNuxtPlugin((nuxtApp) => {
  const app = randomId()

  function listen(): void {
    const channel = new BroadcastChannel(BRIDGE)
    const post = (message: BridgeMessage): void => channel.postMessage(message)
    channel.onmessage = ({ data }: MessageEvent<BridgeMessage>) => {
      const { id } = data
      if (data.type === 'find')
        setTimeout(() => post({ type: 'found', id, app }), document.hidden ? HIDDEN_DELAY_MS : 0)
      if (data.type !== 'send' || data.app !== app) return
      import('../dev/form.ts')
        .then(({ sendForm }) => sendForm(nuxtApp as NuxtApp, id, data.request))
        .then(
          () => post({ type: 'ended', id }),
          (error) => post({ type: 'ended', id, error: String(error) }),
        )
    }
  }

  onNuxtReady(listen)
})
export default plugin
