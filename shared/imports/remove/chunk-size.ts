import { ownedTables, sizedColumns } from '../../mapping/model.js';
import type { MappedTable } from '../../mapping/model.js';

/** It is not known beforehand how many rows and images go with each row, and the images are copied. So it is small. */
export function removalsPerChunk(table: MappedTable): number {
  return ownedTables(table).some((mapped) => sizedColumns(mapped).length > 0) ? 50 : 500;
}
