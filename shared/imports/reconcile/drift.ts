import type { Catalog, DriftKind } from '../../database/catalog.js';
import { identityFindings } from '../../database/identity-rules.js';
import { beforeFirstId } from '../../products/read.js';
import type { DriftFindings, Report } from './report.js';

/** Each run checks this many rows and the next goes on from there, so that its cost does not grow with the catalog. */
const defaultWindow = 50_000;

export async function findDrift(
  catalog: Catalog,
  previous: Report['drift'] | undefined,
  window = defaultWindow,
): Promise<Report['drift']> {
  async function check(kind: DriftKind, earlier: DriftFindings | undefined): Promise<DriftFindings> {
    const { checked, last, found } = await catalog.findDrift(
      kind,
      earlier?.resumeAfter ?? beforeFirstId,
      window,
    );
    return {
      checked,
      count: found.length,
      ids: found.slice(0, 100),
      resumeAfter: checked < window ? null : last,
    };
  }
  return {
    productsWithoutPrimaryPhoto: await check('noPrimaryPhoto', previous?.productsWithoutPrimaryPhoto),
    orphanedPhotos: await check('orphanedPhoto', previous?.orphanedPhotos),
    identities: (await catalog.readIdentities()).flatMap(identityFindings),
  };
}
