const VISIBLE_MS = 5000

export function useToasts(): { toasts: Ref<string[]>; show: (message: string) => void } {
  const toasts = useState<string[]>('toasts', () => [])
  function show(message: string): void {
    if (toasts.value.includes(message)) return
    toasts.value.push(message)
    setTimeout(() => toasts.value.shift(), VISIBLE_MS)
  }
  return { toasts, show }
}
