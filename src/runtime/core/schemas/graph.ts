// Walks over any graph. None recurses, since a chain of schemas can be longer than the stack.

type Edges<Node> = (node: Node) => readonly Node[]

/** Each node that `roots` lead to, once, before those that it leads to. */
export function* preOrder<Node>(roots: readonly Node[], edgesOf: Edges<Node>): Generator<Node> {
  const seen = new Set<Node>()
  const stack = roots.toReversed()
  while (stack.length) {
    const node = stack.pop()!
    if (seen.has(node)) continue
    seen.add(node)
    yield node
    const next = edgesOf(node)
    for (let index = next.length - 1; index >= 0; index--) stack.push(next[index]!)
  }
}

/** Each node that `roots` lead to, once, after those that it leads to. */
export function postOrder<Node>(roots: readonly Node[], edgesOf: Edges<Node>): Node[] {
  const order: Node[] = []
  const seen = new Set<Node>()
  const path: Node[] = []
  const waiting = [roots.values()]
  while (waiting.length) {
    const { done, value: node } = waiting.at(-1)!.next()
    if (done) {
      waiting.pop()
      if (path.length) order.push(path.pop()!)
    } else if (!seen.has(node)) {
      seen.add(node)
      path.push(node)
      waiting.push(edgesOf(node).values())
    }
  }
  return order
}

export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key)
  if (list) list.push(item)
  else lists.set(key, [item])
}

/** For each node, those that it both leads to and is reached from, itself included (Kosaraju). */
export function findCircles<Node>(nodes: Node[], edgesOf: Edges<Node>): Map<Node, Set<Node>> {
  const users = new Map<Node, Node[]>()
  for (const node of nodes) for (const next of edgesOf(node)) addTo(users, next, node)
  const circles = new Map<Node, Set<Node>>()
  for (const start of postOrder(nodes, edgesOf).reverse()) {
    if (circles.has(start)) continue
    const circle = new Set([start])
    // A loop over a set also visits what is added on the way.
    for (const node of circle) {
      circles.set(node, circle)
      for (const user of users.get(node) ?? []) if (!circles.has(user)) circle.add(user)
    }
  }
  return circles
}

/**
 * Returns the function that tells whether a node is a target or leads to one. Over all its calls
 * it looks at each node once. `isTarget` is asked after `edgesOf`.
 */
export function leadsTo<Node>(
  isTarget: (node: Node) => unknown,
  edgesOf: Edges<Node>,
): (node: Node) => boolean {
  const answers = new Map<Node, boolean>()

  /** Nodes lead to each other in circles, so the answer is passed back from the targets. */
  function explore(root: Node): void {
    const users = new Map<Node, Node[]>()
    const queue = new Set([root])
    const found = new Set<Node>()
    for (const node of queue) {
      if (answers.get(node)) found.add(node)
      if (answers.has(node)) continue
      answers.set(node, false)
      for (const next of edgesOf(node)) {
        addTo(users, next, node)
        queue.add(next)
      }
      if (isTarget(node)) found.add(node)
    }
    for (const node of found) {
      answers.set(node, true)
      for (const user of users.get(node) ?? []) found.add(user)
    }
  }

  return (node) => {
    if (!answers.has(node)) explore(node)
    return answers.get(node)!
  }
}
