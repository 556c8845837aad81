// Apps may import this path. It needs no code, since every feature is always available.
export {}
