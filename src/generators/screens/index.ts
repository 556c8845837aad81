import type { PaginationConfig } from '../../runtime/core/types/pagination.ts'
import { resolveDefaults } from '../defaults.ts'
import type { Resource } from '../inference/collections.ts'
import type { App, Screen } from './app.ts'
import { deleteDialog } from './delete-dialog.ts'
import { type FormDialog, formFiles, shareForm } from './form.ts'
import { type Dialogs, pageFiles } from './page.ts'
import { type Plan, planScreen } from './plan.ts'

export { slugOf } from './plan.ts'
export { generateSignIn } from './sign-in.ts'

function formDialogsOf({ name, create, update }: Plan): FormDialog[] {
  if (!create) return update ? [{ name: `${name}Form`, parts: ['update'], form: update }] : []
  if (!update) return [{ name: `${name}Form`, parts: ['create'], form: create }]
  const form = shareForm(create, update)
  if (form) return [{ name: `${name}Form`, parts: ['create', 'update'], form }]
  return [
    { name: `${name}CreateForm`, parts: ['create'], form: create },
    { name: `${name}EditForm`, parts: ['update'], form: update },
  ]
}

/** The page of a resource, and its dialogs. It throws a `UserError` where there can be none. */
export async function generateScreen(app: App, resource: Resource): Promise<Screen> {
  const { getAll } = resource.parts
  const defaults = await resolveDefaults(app.api, app.settings.defaults)
  const pagination = getAll && defaults.get(getAll)?.options?.paginationConfig
  const plan = planScreen(app, resource, pagination as PaginationConfig | undefined)
  const { name, canDelete, route, notes } = plan

  const dialogs: Dialogs = {}
  const files = {}
  for (const dialog of formDialogsOf(plan)) {
    for (const part of dialog.parts) dialogs[part] = dialog.name
    Object.assign(files, formFiles(app, plan, dialog))
  }
  if (canDelete) {
    dialogs.del = `${name}DeleteDialog`
    Object.assign(files, { [`components/${dialogs.del}.vue`]: deleteDialog(app, plan) })
  }
  return { files: { ...pageFiles(app, plan, dialogs), ...files }, route, notes }
}
