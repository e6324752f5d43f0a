import { fields } from '../../mapping/fields.js';
import type { ProductField, ProductValues } from '../../mapping/fields.js';
import type { ChangeSet } from '../change-set.js';
import { setupError } from './errors.js';
import { expectAllWritten, namesAreFound, routes, source, toJson } from './product-routes.js';
import type { Route } from './product-routes.js';
import { tsql } from './statements.js';
import type { Statement } from './statements.js';

function hasDefault(field: ProductField): boolean {
  return fields[field].fallback !== undefined || field === 'sellStartDate';
}

function declareConstants(used: Route[], values: ProductValues): Statement {
  return tsql`
      DECLARE ${used.map(({ field, jsonType }) => `@${field} ${jsonType}`).join(', ')};
      SELECT ${used.map(({ field }) => `@${field} = j.${field}`).join(', ')}
      FROM ${source('constants', {}, used, [toJson(values, used)])};`;
}

/**
 * Identities are read with OUTPUT … INTO, which triggers do not disturb, and are tied to rows by rowguid.
 * Under an INSTEAD OF trigger, OUTPUT gives identities that were never stored; the last check catches that.
 */
export function insertProducts({ inserts, insertedFields }: ChangeSet): Statement {
  // OPENJSON's cost is per cell, so a column that no row gives is not sent, and a default only once.
  const filled = routes.filter(({ field }) => insertedFields.includes(field));
  const first = inserts[0]?.values ?? {};
  const constant = filled.filter(
    ({ field }) => hasDefault(field) && inserts.every(({ values }) => values[field] === first[field]),
  );
  const varying = filled.filter((route) => !constant.includes(route));
  const expressionOf = (route: Route): string => {
    if (constant.includes(route)) return `@${route.field}`;
    return varying.includes(route) ? route.expression : 'NULL';
  };

  const rows = inserts.map(({ rowguid, values }, position) => [
    position,
    rowguid,
    ...toJson(values, varying),
  ]);
  const from = source('inserts', { Position: 'int', rowguid: 'uniqueidentifier' }, varying, rows);
  const hasLookups = varying.some(({ join }) => join);
  return tsql`${constant.length > 0 ? declareConstants(constant, first) : ''}
      INSERT INTO Production.Product (rowguid, ${routes.map(({ column }) => column).join(', ')})
      OUTPUT inserted.rowguid, inserted.ProductID INTO @NewProduct (rowguid, ProductID)
      SELECT j.rowguid, ${routes.map(expressionOf).join(', ')}
      FROM ${from}
      WHERE ${namesAreFound(varying)}
      ORDER BY j.Position;
      ${hasLookups ? expectAllWritten('inserts', rows.length, from, varying) : ''}
      IF NOT EXISTS (
        SELECT 1 FROM (SELECT TOP (1) rowguid, ProductID FROM @NewProduct) AS n
        JOIN Production.Product AS p ON p.ProductID = n.ProductID AND p.rowguid = n.rowguid
      ) THROW ${setupError}, 'A trigger kept the new products out of Production.Product.', 1;`;
}
