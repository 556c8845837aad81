<script setup lang="ts">
import type { DocumentReport } from '../../generators/catalog/types.ts'
import { perDocument, useAnswer } from './state.ts'

const { data: reports, error } = useAnswer<DocumentReport[]>('documents', perDocument)
</script>

<template>
  <div class="detail documents" tabindex="0">
    <p v-if="error" role="alert" class="callout red">{{ error }}</p>
    <p v-else-if="!reports" class="note">Reading the document…</p>
    <article v-for="report in reports" :key="report.api">
      <header class="heading">
        <h2>{{ report.location }}</h2>
        <span v-if="report.api !== 'default'" class="badge purple">{{ report.api }}</span>
      </header>
      <dl class="facts">
        <div>
          <dt>Operations</dt>
          <dd>{{ report.operationCount.toLocaleString('en') }}</dd>
        </div>
        <div>
          <dt>Schemas</dt>
          <dd>{{ report.schemaCount.toLocaleString('en') }}</dd>
        </div>
        <div>
          <dt>Warnings</dt>
          <dd :class="report.warnings.length ? 'amber' : 'green'">{{ report.warnings.length }}</dd>
        </div>
        <div>
          <dt>Response checks</dt>
          <dd>{{ report.validate || 'off' }}</dd>
        </div>
        <div>
          <dt>Mock</dt>
          <dd>{{ report.isMocked ? 'on' : 'off' }}</dd>
        </div>
      </dl>
      <p v-if="report.failure" class="callout red">{{ report.failure }}</p>

      <h3 v-if="report.warnings.length">Warnings</h3>
      <p v-for="warning in report.warnings" :key="warning" class="callout amber">{{ warning }}</p>

      <h3>Connectors</h3>
      <p v-if="!report.connectors.length" class="note">No resource was found.</p>
      <template v-else>
        <p v-if="!report.hasConnectors" class="note">
          Add <code>'connectors'</code> to <code>generators</code> to get these.
        </p>
        <table>
          <thead>
            <tr>
              <th>Composable</th>
              <th>Id</th>
              <th>Parts</th>
              <th>Why</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="{ name, idKey, parts, reasons } in report.connectors" :key="name">
              <th scope="row">{{ name }}</th>
              <td class="mono">{{ idKey ?? '–' }}</td>
              <td>
                <span v-for="[part, id] in parts" :key="part" class="chip mono"
                  ><span class="grey">{{ part }}</span> {{ id }}</span
                >
              </td>
              <td class="note">{{ reasons.join(' ') }}</td>
            </tr>
          </tbody>
        </table>
      </template>

      <h3>Pagination</h3>
      <p v-if="!report.pagination.length" class="note">No operation shows how it pages.</p>
      <table v-else>
        <thead>
          <tr>
            <th>Operation</th>
            <th>Strategy</th>
            <th>Sends</th>
            <th>Reads</th>
            <th>Why</th>
          </tr>
        </thead>
        <tbody>
          <tr
            v-for="({ operationId, strategy, sends, reads, reasons }, at) in report.pagination"
            :key="at"
          >
            <th scope="row">{{ operationId }}</th>
            <td>
              <span class="badge blue">{{ strategy }}</span>
            </td>
            <td>
              <span v-for="name in sends" :key="name" class="chip mono">{{ name }}</span>
            </td>
            <td>
              <span v-for="name in reads" :key="name" class="chip mono">{{ name }}</span>
            </td>
            <td class="note">{{ reasons.join(' ') }}</td>
          </tr>
        </tbody>
      </table>
    </article>
  </div>
</template>
