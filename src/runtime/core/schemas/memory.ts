import type { Schema } from '../schema.ts'

/** A document's named schemas, by the name that a `ref` holds. */
export type Schemas = Map<string, Schema>

export type Question<Answer> = (schema: Schema, schemas: Schemas) => Answer

type Answers = WeakMap<object, unknown>

/** Each document's answers, by question. It is `null` while the document is being edited. */
const memory = /* @__PURE__ */ new WeakMap<Schemas, Map<unknown, Answers> | null>()

/** The remembered answers to one question, for one document. */
export function answersTo<Subject extends object, Answer>(
  question: unknown,
  schemas: Schemas,
): WeakMap<Subject, Answer> {
  let questions = memory.get(schemas)
  if (questions === null) return new WeakMap()
  if (!questions) memory.set(schemas, (questions = new Map()))
  let answers = questions.get(question)
  if (!answers) questions.set(question, (answers = new WeakMap()))
  return answers as WeakMap<Subject, Answer>
}

/** Has a question answered once for each schema. Its answers are shared, so nobody changes one. */
export function once<Answer>(question: Question<Answer>): Question<Answer> {
  return (schema, schemas) => {
    const answers = answersTo<Schema, Answer>(question, schemas)
    if (!answers.has(schema)) answers.set(schema, question(schema, schemas))
    return answers.get(schema)!
  }
}

/**
 * Runs `change`, the only place where schemas may be edited. No answer is remembered meanwhile, and
 * all earlier ones are dropped.
 */
export function edit(schemas: Schemas, change: () => void): void {
  memory.set(schemas, null)
  change()
  memory.delete(schemas)
}
