import { identityColumnsOf, identityFindings } from '../../database/identity-rules.js';
import { keyFromStored } from '../../database/reading.js';
import type { RowReader } from '../../database/reading.js';
import type { SchemaAccess } from '../../database/schema.js';
import type { Column, MappedTable, Model } from '../../mapping/model.js';
import { Fault } from '../../values/faults.js';
import type { Id, Value } from '../../values/value-type.js';
import type { DriftFindings, Report } from './report.js';

/** Each run checks this many rows and the next goes on from there, so that its cost does not grow with the catalog. */
const defaultWindow = 50_000;
const keysPerQuery = 10_000;

/** The rows of one table, each held against the rows of the photo list that refer to it. */
interface DriftCheck {
  subject: MappedTable;
  list: MappedTable;
  by: Column;
  /** Of each referring row. */
  read: Column;
  isWrong(values: Value[]): boolean;
}

function withoutPrimaryPhoto({ product, photos }: Model): DriftCheck | undefined {
  const list = photos?.list;
  const flag = list?.bindings.find(({ make }) => make === 'isFirst')?.column;
  return (
    list &&
    flag && {
      subject: product,
      list,
      by: list.via,
      read: flag,
      isWrong: (flags) => flags.length > 0 && !flags.some(Boolean),
    }
  );
}

function orphanedPhotos({ product, photos }: Model): DriftCheck | undefined {
  const list = photos?.list ?? product;
  const link = list.bindings.find(({ lookup }) => lookup?.holdsPhoto);
  return (
    link?.lookup && {
      subject: link.lookup,
      list,
      by: link.column,
      read: link.column,
      isWrong: (links) => links.length === 0,
    }
  );
}

async function runCheck(
  reader: RowReader,
  check: DriftCheck | undefined,
  earlier: DriftFindings | undefined,
  window: number,
): Promise<DriftFindings> {
  const [key] = check?.subject.key ?? [];
  if (!check || !key) return { checked: 0, count: 0, ids: [], resumeAfter: null };
  const { subject, list, by, read } = check;
  // The last report may be of another mapping.
  const resumeAfter = earlier?.resumeAfter ?? undefined;
  const after = key.valueType.fit(String(resumeAfter)) instanceof Fault ? undefined : resumeAfter;
  const texts = await reader.readKeys({
    table: subject.table,
    where: subject.where,
    key,
    after,
    limit: window,
  });
  const keys = texts.map((text) => keyFromStored(key, text));

  const wrong: Id[] = [];
  for (let start = 0; start < keys.length; start += keysPerQuery) {
    const some = keys.slice(start, start + keysPerQuery);
    const [found] = await reader.find([
      {
        table: list.table,
        where: list.where,
        by: [by],
        wanted: some.map((each) => [each]),
        select: [{ column: read }],
      },
    ]);
    const values = some.map((): Value[] => []);
    for (const {
      position,
      cells: [text],
    } of found?.rows ?? [])
      values[position]?.push(text ? read.valueType.fromStored(text) : null);
    wrong.push(...some.filter((_key, at) => check.isWrong(values[at] ?? [])));
  }
  return {
    checked: keys.length,
    count: wrong.length,
    ids: wrong.slice(0, 100),
    resumeAfter: keys.length < window ? null : (keys.at(-1) ?? null),
  };
}

export async function findDrift(
  catalog: RowReader & SchemaAccess,
  model: Model,
  previous: Report['drift'] | undefined,
  window = defaultWindow,
): Promise<Report['drift']> {
  return {
    productsWithoutPrimaryPhoto: await runCheck(
      catalog,
      withoutPrimaryPhoto(model),
      previous?.productsWithoutPrimaryPhoto,
      window,
    ),
    orphanedPhotos: await runCheck(catalog, orphanedPhotos(model), previous?.orphanedPhotos, window),
    identities: (await catalog.readIdentities(identityColumnsOf(model))).flatMap(identityFindings),
  };
}
