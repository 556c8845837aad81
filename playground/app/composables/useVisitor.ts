import type { Session } from '#openapi'

interface Visitor {
  session: Ref<Session | undefined>
  renewals: Ref<number>
  isSignedIn: ComputedRef<boolean>
  signIn: (name: string) => Promise<void>
  signOut: () => void
  renew: () => Promise<boolean>
}

export function useVisitor(): Visitor {
  const cookie = useCookie<string | null>('refresh')
  const refreshToken = useState('refreshToken', () => cookie.value)
  const session = useState<Session | undefined>('session')
  const renewals = useState('renewals', () => 0)

  function keep(next?: Session): void {
    session.value = next
    cookie.value = refreshToken.value = next?.refreshToken ?? null
  }

  async function renew(): Promise<boolean> {
    if (!refreshToken.value) return false
    await $fetchRenewSession({ body: { refreshToken: refreshToken.value } }).then(keep, () =>
      keep(),
    )
    renewals.value++
    return !!session.value
  }

  return {
    session,
    renewals,
    renew,
    isSignedIn: computed(() => !!refreshToken.value),
    signIn: async (name) => keep(await $fetchSignIn({ body: { name } })),
    signOut: () => keep(),
  }
}
