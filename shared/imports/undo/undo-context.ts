import type { LiveSchema } from '../../database/schema.js';
import { Links } from '../../mapping/links.js';
import { isLiveTable } from '../../mapping/live-table.js';
import type { MappedTable, Model } from '../../mapping/model.js';
import type { Remark } from '../../mapping/row.js';
import { wholeModel } from '../../mapping/whole-model.js';
import type { PlanJob } from '../plan/chunk-plan.js';
import { TableIds } from '../stored/journal.js';
import type { Manifest } from '../stored/manifest.js';
import { Lineage } from './lineage.js';

/** What all parts of an undo's plan work with. */
export class UndoContext {
  readonly model: Model;
  readonly links: Links;
  readonly tables: TableIds;
  readonly lineage: Lineage;
  /** The import that is taken back. */
  readonly first: Manifest;

  constructor(
    readonly job: PlanJob,
    private readonly live: LiveSchema,
  ) {
    const { manifest } = job;
    this.first = { ...manifest, ...manifest.undoes };
    this.model = wholeModel(job.model, live, {
      withLookups: job.manifest.chunks[job.chunk]?.rows === 0,
      withLiveTypes: true,
    });
    this.links = new Links(this.model, live);
    this.tables = new TableIds(this.model);
    this.lineage = new Lineage(
      this.model,
      this.links,
      manifest.options.dryRun ? this.first.uploadId : undefined,
    );
  }

  hasTrigger({ table }: MappedTable): boolean {
    return this.live.triggers.some((trigger) => isLiveTable(trigger.table, table));
  }
}

export function conflict(message: string, field: string | null = null): Remark {
  return { field, code: 'conflict', message };
}
