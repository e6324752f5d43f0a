import { z } from 'zod';
import { reportSchema } from '../imports/reconcile/report.js';
import { importListSchema, statusSchema } from '../imports/status/schemas.js';
import { optionsSchema } from '../files/options.js';
import { fieldListSchema } from '../products/field-list.js';
import { productListSchema, productSchema } from '../products/schemas.js';
import { healthSchema } from './health.js';
import { exportQuery, importsQuery, productsQuery, statusQuery, undoQuery } from './queries.js';

export interface Operation {
  method: 'get' | 'post';
  path: string;
  summary: string;
  isPublic?: true;
  query?: z.ZodObject;
  headers?: z.ZodObject;
  takesUpload?: true;
  /** By status: a JSON schema, or the media types of a download. */
  answers: Record<number, z.ZodType | string[]>;
  /** The statuses of its problems, beyond those that any route may give. */
  problems?: number[];
}

const prefer = z.object({
  Prefer: z
    .string()
    .optional()
    .describe('`wait=SECONDS` holds the answer until the import ends, for up to 120.'),
});
const idempotencyKey = z
  .string()
  .max(255)
  .optional()
  .describe('The same key and content give the same import.');

/** Keyed by function name. A test holds this list against the functions that are registered. */
export const operations: Record<string, Operation> = {
  submitImport: {
    method: 'post',
    path: '/imports',
    summary: 'Upload products and their photos',
    query: optionsSchema,
    headers: prefer.extend({ 'Idempotency-Key': idempotencyKey }),
    takesUpload: true,
    answers: { 200: statusSchema, 202: statusSchema },
    problems: [413, 415, 422],
  },
  listImports: {
    method: 'get',
    path: '/imports',
    summary: 'List imports, newest first',
    query: importsQuery,
    answers: { 200: importListSchema },
  },
  getImport: {
    method: 'get',
    path: '/imports/{correlationId}',
    summary: "Read an import's state and each row's result",
    query: statusQuery,
    headers: prefer,
    answers: { 200: statusSchema },
  },
  downloadResults: {
    method: 'get',
    path: '/imports/{correlationId}/results.csv',
    summary: 'Download all results',
    answers: { 200: ['text/csv'] },
  },
  downloadRejected: {
    method: 'get',
    path: '/imports/{correlationId}/rejected.csv',
    summary: 'Download the rejected rows, to correct and upload again',
    answers: { 200: ['text/csv'] },
  },
  cancelImport: {
    method: 'post',
    path: '/imports/{correlationId}/cancel',
    summary: 'Stop the chunks that have not begun',
    answers: { 200: statusSchema, 202: statusSchema },
  },
  retryImport: {
    method: 'post',
    path: '/imports/{correlationId}/retry',
    summary: 'Run the failed rows again',
    answers: { 202: statusSchema },
    problems: [409],
  },
  undoImport: {
    method: 'post',
    path: '/imports/{correlationId}/undo',
    summary: 'Take back what an import changed, as a new import',
    query: undoQuery,
    headers: prefer.extend({ 'Idempotency-Key': idempotencyKey }),
    answers: { 200: statusSchema, 202: statusSchema },
    problems: [409],
  },
  listFields: {
    method: 'get',
    path: '/fields',
    summary: 'List the fields that a product has, with their rules',
    answers: { 200: fieldListSchema },
  },
  getMapping: {
    method: 'get',
    path: '/mapping',
    summary: 'Read the mapping, and the tables that it was resolved against',
    answers: { 200: ['application/json'] },
  },
  listProducts: {
    method: 'get',
    path: '/products',
    summary: 'List or search products, in productId order',
    query: productsQuery,
    answers: { 200: productListSchema },
  },
  getProduct: {
    method: 'get',
    path: '/products/{productId}',
    summary: 'Read one product',
    answers: { 200: productSchema },
  },
  getPhoto: {
    method: 'get',
    path: '/photos/{photoId}',
    summary: 'Get a photo as it was uploaded',
    answers: { 200: ['image/*'] },
  },
  getThumbnail: {
    method: 'get',
    path: '/photos/{photoId}/thumbnail',
    summary: "Get a photo's thumbnail",
    answers: { 200: ['image/*'] },
  },
  exportCatalog: {
    method: 'get',
    path: '/export',
    summary: 'Download the catalog',
    query: exportQuery,
    answers: { 200: ['text/csv', 'application/x-ndjson'] },
  },
  runReconciliation: {
    method: 'post',
    path: '/reconciliations',
    summary: 'Reconcile now',
    answers: { 200: reportSchema },
  },
  getReconciliation: {
    method: 'get',
    path: '/reconciliations/latest',
    summary: "Read the last reconciliation's report",
    answers: { 200: reportSchema },
    problems: [404],
  },
  health: {
    method: 'get',
    path: '/health',
    summary: 'Ask whether imports can complete',
    isPublic: true,
    answers: { 200: healthSchema },
  },
  openApi: {
    method: 'get',
    path: '/openapi.json',
    summary: 'Get this document',
    isPublic: true,
    answers: { 200: ['application/json'] },
  },
};
