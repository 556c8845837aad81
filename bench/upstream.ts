// The API behind the server benchmarks, in a process of its own.
import { createServer } from 'node:http'
import { Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'

const PET = JSON.stringify({ id: 1, name: 'Biscuit', tags: ['calm', 'small'] })
const CHUNK = Buffer.alloc(100_000)

createServer(async (req, res) => {
  if (req.url!.startsWith('/pets'))
    return res.setHeader('content-type', 'application/json').end(PET)
  if (req.method === 'GET')
    return Readable.from(Array.from({ length: 10_000 }, () => CHUNK)).pipe(
      res.setHeader('content-type', 'application/octet-stream'),
    )
  if (req.url!.includes('slow')) await sleep(3000)
  let size = 0
  for await (const chunk of req) size += chunk.length
  res.end(String(size))
}).listen(Number(process.env.PORT), process.env.HOST)
