// Has a process print what it has used when it ends, worker threads included.
import { readFileSync } from 'node:fs'
import { isMainThread } from 'node:worker_threads'

function report() {
  const { user, system } = process.cpuUsage()
  // `maxRSS` starts at the size of the parent process, which hides what a small command takes.
  const kilobytes = /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]
  const usage = { cpu: (user + system) / 1e6, megabytes: kilobytes / 1024 }
  console.log(`\nusage=${JSON.stringify(usage)}`)
}

if (isMainThread) process.on('exit', report)
