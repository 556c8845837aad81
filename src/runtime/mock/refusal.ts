import type { Issue } from '../core/check.ts'

export interface RequestIssue extends Issue {
  in: 'path' | 'query' | 'header' | 'body'
}

interface Details {
  issues?: RequestIssue[]
  headers?: Record<string, string>
}

/** An error that the mock answers with, in the document's shape where it has one. */
export class MockRefusal extends Error {
  readonly status: number
  readonly details: Details

  constructor(status: number, message: string, details: Details = {}) {
    super(message)
    this.status = status
    this.details = details
  }
}
