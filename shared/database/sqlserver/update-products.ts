import { byChangedFields } from '../change-set.js';
import type { ChangeSet, ProductUpdate } from '../change-set.js';
import { productState } from './product-columns.js';
import { expectAllWritten, namesAreFound, routes, source, toJson } from './product-routes.js';
import type { Route } from './product-routes.js';
import { combine, tsql } from './statements.js';
import type { Statement } from './statements.js';

/** Each statement must be compiled, and a chunk's rows could change hundreds of different sets of fields. */
const maxStatements = 8;

/** Rows that change the same fields share a statement, so a trigger's UPDATE(column) tells the truth about them. */
export function updateProducts({ updates }: ChangeSet): Statement {
  const groups = byChangedFields(updates);
  const rarest = groups.splice(maxStatements - 1).flat();
  if (rarest.length > 0) groups.push(rarest);
  return combine(groups.map((group, index) => update(`updates${index}`, group)));
}

function update(name: string, updates: ProductUpdate[]): Statement {
  const isChanged = (route: Route, { values }: ProductUpdate): boolean => values[route.field] !== undefined;
  const used = routes.filter((route) => updates.some((each) => isChanged(route, each)));
  // For a column that only some of the rows change, each row says whether it does.
  const optional = used.filter((route) => !updates.every((each) => isChanged(route, each)));
  const flags = Object.fromEntries(optional.map(({ field }) => [`${field}Changes`, 'int']));
  const assignments = used.map((route) => {
    const { field, column, expression } = route;
    return optional.includes(route)
      ? `${column} = CASE WHEN j.${field}Changes = 1 THEN ${expression} ELSE p.${column} END`
      : `${column} = ${expression}`;
  });

  const rows = updates.map((each) => [
    each.productId,
    each.state,
    ...optional.map((route) => Number(isChanged(route, each))),
    ...toJson(each.values, used),
  ]);
  const from = source(name, { ProductID: 'int', Seen: 'nvarchar(4000)', ...flags }, used, rows);
  return tsql`
      UPDATE p SET ${[...assignments, 'ModifiedDate = GETDATE()'].join(', ')}
      FROM ${from}
      JOIN Production.Product AS p ON p.ProductID = j.ProductID
      WHERE ${productState} = j.Seen COLLATE Latin1_General_BIN2 AND ${namesAreFound(used)};
      ${expectAllWritten(name, rows.length, from, used)}`;
}
