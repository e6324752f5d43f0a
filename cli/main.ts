#!/usr/bin/env node
import { CommanderError } from 'commander';
import { UnnamedDatabase } from '../shared/database/catalog-error.js';
import { MappingError } from '../shared/mapping/mapping-error.js';
import { Problem, messageOf } from '../shared/problem.js';
import { SettingsError } from '../shared/settings.js';
import { CommandError, exitCodes } from './exit.js';
import type { ExitCode } from './exit.js';
import { printJson, printable, progressBar } from './output.js';
import { program } from './program.js';

function exitCodeOf(error: unknown): ExitCode {
  if (error instanceof CommandError) return error.exitCode;
  const isFileError = error instanceof Error && 'path' in error;
  const isRefusal = [Problem, SettingsError, MappingError, UnnamedDatabase].some(
    (kind) => error instanceof kind,
  );
  return isRefusal || isFileError ? exitCodes.refused : exitCodes.unavailable;
}

function report(error: unknown): void {
  progressBar.clear();
  const { code, path } = error as { code?: string; path?: string };
  const detail = code === 'ENOENT' && path ? `${path} does not exist.` : messageOf(error);
  if (process.argv.includes('--json'))
    printJson({ error: (error instanceof CommandError && error.details) || { detail } });
  else console.error(printable(detail));
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has printed the help or its own message.
    process.exitCode = error.exitCode === 0 ? exitCodes.ok : exitCodes.refused;
  } else if ((error as { code?: string }).code !== 'EPIPE') {
    report(error);
    process.exitCode = exitCodeOf(error);
  }
}
