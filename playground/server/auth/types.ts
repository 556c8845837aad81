export interface AuthContext {
  isAuthenticated: boolean
  userId: string | null
  roles: string[]
  permissions: string[]
}
