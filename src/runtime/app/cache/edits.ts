import type { View } from '../composables/view.ts'
import { copy } from '../copy.ts'
import type { Answer, Reply } from '../pipeline/call.ts'
import type { Sender } from '../pipeline/identity.ts'
import type { Moment } from '../replies/timeline.ts'
import { type Address, addressOf, overlap } from './address.ts'
import type { Cache } from './cache.ts'
import { userOf } from './sender.ts'

/** A change that the user made to the replies at an address. */
export interface Edit {
  address: Address
  change: (data: unknown) => unknown
  /** When the write that made it succeeded. A reply that was sent later has the real thing. */
  savedAt?: Moment
  /** Whose replies it was made for, as `userOf` names them. Without it, everyone's. */
  users?: Set<string>
}

export function editsFor(edits: Edit[], sender: Sender): Edit[] {
  return edits.filter(({ users }) => !users || users.has(userOf(sender)))
}

/** Who a hydrated reply was sent as is not known. */
export function editsOver(edits: Edit[], { reply, sender }: Answer): Edit[] {
  return reply.sentAt ? editsFor(edits, sender) : edits
}

export function touches({ address }: Edit, addresses: Address[]): boolean {
  return addresses.some((other) => overlap(address, other))
}

/** `change` gets a copy, so it may edit it in place and return nothing. */
export function applyEdit({ change }: Edit, data: unknown): unknown {
  const draft = copy(data)
  const changed = change(draft)
  return changed === undefined ? draft : changed
}

export function editedData(edits: Edit[], addresses: Address[], reply: Reply): unknown {
  return edits
    .filter((edit) => touches(edit, addresses) && !(reply.sentAt! > (edit.savedAt ?? Infinity)))
    .reduce((data, edit) => applyEdit(edit, data), reply.data)
}

/** A page of a list is also reached by the params of the list. */
export function addressesOf(view: View, { call }: Answer): Address[] {
  const own = addressOf(call)
  return view.pager ? [own, addressOf({ ...call, parts: view.parts })] : [own]
}

/** An answer's body as the view should show it. */
export function withEdits({ edits }: Pick<Cache, 'edits'>, view: View, answer: Answer): unknown {
  if (!edits.length) return answer.reply.data
  return editedData(editsOver(edits, answer), addressesOf(view, answer), answer.reply)
}
