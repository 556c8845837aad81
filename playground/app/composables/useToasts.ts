const VISIBLE_MS = 5000

export function useToasts(): { toasts: Ref<string[]>; show: (message: string) => void } {
  const toasts = useState<string[]>('toasts', () => [])
  function show(message: string): void {
    if (!toasts.value.includes(message)) toasts.value.push(message)
  }
  if (getCurrentInstance()) {
    onMounted(() =>
      watch(
        () => toasts.value[0],
        (first) => first && setTimeout(() => toasts.value.shift(), VISIBLE_MS),
        { immediate: true },
      ),
    )
  }
  return { toasts, show }
}
