import type { Run } from './connection.js';
import { jsonRows } from './json-rows.js';
import { parameter, tsql } from './statements.js';

/** SQL Server 2022 and Azure SQL can name their zone. For others the function would not even compile. */
export async function findTimeZone(run: Run): Promise<string | undefined> {
  const [zones] = await run<{ name: string }[][]>({
    text: `IF CAST(SERVERPROPERTY('ProductMajorVersion') AS int) >= 16 OR CAST(SERVERPROPERTY('EngineEdition') AS int) IN (5, 8)
      EXEC ('SELECT name AS "name" FROM sys.time_zone_info WHERE name = CURRENT_TIMEZONE_ID() COLLATE DATABASE_DEFAULT;');`,
  });
  return zones?.[0]?.name;
}

/** With no zone, today's offset is all that is known. It is an hour off for a time in the other half of the year. */
export async function toUtc(run: Run, zone: string | undefined, times: string[]): Promise<string[]> {
  if (zone === 'UTC' || times.length === 0) return times;
  const moment = zone
    ? tsql`j.Written AT TIME ZONE CAST(${parameter('zone', zone)} AS nvarchar(128))`
    : 'SYSDATETIMEOFFSET()';
  const rows = times.map((time, position) => [position, time.slice(0, -1)]);
  const [offsets] = await run<[{ minutes: number }[]]>(tsql`
    SELECT DATEPART(TZOFFSET, ${moment}) AS "minutes"
    FROM ${jsonRows('times', { Position: 'int', Written: 'datetime2(3)' }, rows)} AS j ORDER BY j.Position;`);
  return times.map((time, position) =>
    new Date(Date.parse(time) - (offsets[position]?.minutes ?? 0) * 60_000).toISOString(),
  );
}
