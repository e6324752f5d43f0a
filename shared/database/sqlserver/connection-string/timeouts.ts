import type { Reading } from './reading.js';

/** In milliseconds. */
export interface Timeouts {
  connect: number;
  request: number;
  idle: number;
  retryInterval?: number;
}

/** About 25 days. Node fires a timer at once if it is set to more, or to 0, which ADO.NET reads as no limit. */
const longestTimer = 2 ** 31 - 1;

export function readTimeouts(reading: Reading): Timeouts {
  const retrySeconds = reading.wholeNumber('ConnectRetryInterval', 1);
  return {
    connect: timerOf(reading.wholeNumber('Connection Timeout', 0) ?? 30),
    request: Math.min(readRequestTimeout(reading), longestTimer),
    idle: timerOf(reading.wholeNumber('Connection Idle Timeout', 0) ?? 120),
    retryInterval: retrySeconds && timerOf(retrySeconds),
  };
}

function timerOf(seconds: number): number {
  return seconds === 0 ? longestTimer : Math.min(seconds * 1000, longestTimer);
}

/** Here the driver does read 0 as no limit, and node-mssql's keyword also takes -1 for it. */
function readRequestTimeout(reading: Reading): number {
  const milliseconds = reading.wholeNumber('Request Timeout', -1);
  if (milliseconds !== undefined) return Math.max(milliseconds, 0);
  return (reading.wholeNumber('Command Timeout', 0) ?? 60) * 1000;
}
