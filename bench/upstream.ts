// The API behind the server benchmarks, in a process of its own.
import { createServer } from 'node:http'
import { Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'

const PET = JSON.stringify({
  id: 1,
  name: 'Biscuit',
  full_name: 'a/Biscuit',
  tags: ['calm', 'small'],
})
const CHUNK = Buffer.alloc(100_000)

createServer(async (req, res) => {
  const { pathname, searchParams } = new URL(req.url!, 'http://localhost')
  if (pathname !== '/file') return res.setHeader('content-type', 'application/json').end(PET)
  if (req.method === 'GET') {
    const length = Number(searchParams.get('bytes')) / CHUNK.length
    res.setHeader('content-type', 'application/octet-stream')
    return Readable.from(Array.from({ length }, () => CHUNK)).pipe(res)
  }
  if (searchParams.has('slow')) await sleep(3000)
  let size = 0
  for await (const chunk of req) size += chunk.length
  res.end(String(size))
}).listen(Number(process.env.PORT), process.env.HOST)
