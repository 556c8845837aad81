import type { PaginationConfig } from '../../runtime/core/types/pagination.ts'
import { resolveDefaults } from '../defaults.ts'
import type { Resource } from '../inference/collections.ts'
import type { App, Screen } from './app.ts'
import { deleteDialog } from './delete-dialog.ts'
import { canShareForm, formFiles, type FormPart } from './form.ts'
import { type Dialogs, pageFiles } from './page.ts'
import { planScreen } from './plan.ts'

export { slugOf } from './plan.ts'
export { generateSignIn } from './sign-in.ts'

/** The page of a resource, and its dialogs. It throws a `UserError` where there can be none. */
export async function generateScreen(app: App, resource: Resource): Promise<Screen> {
  const { getAll } = resource.parts
  const defaults = await resolveDefaults(app.api, app.settings.defaults)
  const pagination = getAll && defaults.get(getAll)?.options?.paginationConfig
  const plan = planScreen(app, resource, pagination as PaginationConfig | undefined)
  const { name, create, update, canDelete, route, notes } = plan

  const parts = (['create', 'update'] as const).filter((part) => plan[part])
  const isOneForm = !create || !update || canShareForm(create, update)
  const forms: [string, FormPart[]][] = isOneForm
    ? [[`${name}Form`, parts]]
    : [
        [`${name}CreateForm`, ['create']],
        [`${name}EditForm`, ['update']],
      ]
  const dialogs: Dialogs = {}
  const files = {}
  for (const [form, served] of forms.filter(([, served]) => served.length)) {
    for (const part of served) dialogs[part] = form
    Object.assign(files, formFiles(app, plan, form, served))
  }
  if (canDelete) {
    dialogs.del = `${name}DeleteDialog`
    Object.assign(files, { [`components/${dialogs.del}.vue`]: deleteDialog(app, plan) })
  }
  return { files: { ...pageFiles(app, plan, dialogs), ...files }, route, notes }
}
