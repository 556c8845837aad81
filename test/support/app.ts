import { QUICK_BUILD } from '../../scripts/package.ts'
import { documentOf, integer, json, object, returning, string } from './documents.ts'
import { scratch } from './files.ts'

const byId = { parameters: [{ name: 'id', in: 'path', schema: integer }] }
const viewing = (choice) => ({
  parameters: [{ name: 'view', in: 'query', schema: { enum: [choice] } }],
})

export const PETS = documentOf({
  '/pets': { post: { operationId: 'addPet', requestBody: json(object({ petOnlyField: string })) } },
  '/pets/{id}': {
    ...byId,
    get: {
      operationId: 'getPet',
      ...viewing('petOnlyChoice'),
      ...returning(object({ name: string })),
    },
  },
  '/toys': {
    post: {
      operationId: 'addToy',
      requestBody: {
        content: { 'multipart/form-data': { schema: object({ toyOnlyField: string }) } },
      },
    },
  },
  '/toys/{id}': { ...byId, get: { operationId: 'getToy', ...viewing('toyOnlyChoice') } },
})

export const config = (options = {}) =>
  `export default defineNuxtConfig(${JSON.stringify({ modules: ['nuxt-openapi-composables'], compatibilityDate: '2026-12-01', devtools: { enabled: false }, $production: QUICK_BUILD, ...options })})`

export const page = (script, template) =>
  `<script setup>\n${script}\n</script>\n<template>${template}</template>`

/** A new Nuxt app with the module and a small document. */
export const createApp = (options, files) =>
  scratch({ 'nuxt.config.ts': config(options), 'openapi.json': PETS, ...files })
