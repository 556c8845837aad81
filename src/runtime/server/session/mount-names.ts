/** Where sessions live in Nitro's storage. */
export const MOUNT = 'openapi-sessions'
/** What stands in for `MOUNT` unless the app mounts something there. */
export const DISK_MOUNT = 'openapi-disk'
