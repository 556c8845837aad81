import {
  BRIDGE,
  type BridgeMessage,
  type FormRequest,
  randomId,
} from '../../../runtime/devtools/bridge.ts'
import { appPath } from '../state.ts'

// A request is sent by the running app, since that is where its headers, rules and session are.

const ANSWER_MS = 500
/** The first visit to a dev server has to wait for Vite. */
const LOAD_MS = 60_000

const channel = new BroadcastChannel(BRIDGE)

/** Posts a message, and resolves to its first answer, or to nothing once `signal` ends. */
function exchange(message: BridgeMessage, signal: AbortSignal): Promise<BridgeMessage | undefined> {
  return new Promise((resolve) => {
    const onMessage = ({ data }: MessageEvent): unknown => data.id === message.id && resolve(data)
    channel.addEventListener('message', onMessage, { signal })
    signal.addEventListener('abort', () => resolve(undefined))
    channel.postMessage(message)
  })
}

async function findApp(): Promise<string | undefined> {
  const answer = await exchange({ type: 'find', id: randomId() }, AbortSignal.timeout(ANSWER_MS))
  return answer?.type === 'found' ? answer.app : undefined
}

async function waitForApp(frame: HTMLIFrameElement): Promise<string> {
  const deadline = Date.now() + LOAD_MS
  // The document is out of reach where the page refuses a frame, as Nuxt's error page does.
  while (Date.now() < deadline && frame.contentDocument) {
    const app = await findApp()
    if (app) return app
  }
  throw new Error(
    `The app did not load at ${appPath.value}. Open one of its pages in another tab, and send again.`,
  )
}

/** Resolves when the call has ended. Its entry in the log has the given id. */
export async function sendThroughApp(
  id: string,
  request: FormRequest,
  signal: AbortSignal,
): Promise<void> {
  // With no page of the app open, its first page is loaded out of sight. It serves one request,
  // since it would go on as its user after they have signed out elsewhere.
  const frame = Object.assign(document.createElement('iframe'), {
    src: appPath.value,
    hidden: true,
  })
  const open = await findApp()
  if (!open) document.body.append(frame)
  try {
    const app = open ?? (await waitForApp(frame))
    if (signal.aborted) return
    // Closing the frame early would cut a write off.
    const until = open ? signal : AbortSignal.timeout(LOAD_MS)
    const answer = await exchange({ type: 'send', id, app, request }, until)
    if (answer?.type === 'ended' && answer.error) throw new Error(answer.error)
  } finally {
    frame.remove()
  }
}
