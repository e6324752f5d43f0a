import { describe, expect, it } from 'vitest';
import { parseHelp } from '../probes/commands.js';
import { commandLosses } from './commands.js';

const help = `Usage: tool send [options] <file>

Options:
  -q, --quiet      say nothing
  --url <url>      the service (default: "http://example.test", env:
                   TOOL_URL)
  --format <name>  the format (choices: "csv",
                   "json", default: "csv")
`;

const lossesIn = (changed) => commandLosses({ send: parseHelp(help) }, { send: parseHelp(changed) });

describe('comparing commands', () => {
  it.each([
    ['--quiet is gone', '--quiet', '--silent'],
    ['--quiet/short is gone', '-q, ', ''],
    ['--quiet/value was "none"', '--quiet ', '--quiet <level>'],
    ['--url/default was', 'example.test', 'other.test'],
    ['--url/env was', 'TOOL_URL', 'URL'],
    ['--url is newly limited', 'service (', 'service (choices: "a", '],
    ['--format no longer takes json', '"json"', '"xml"'],
    ['takes fewer arguments', ' <file>', ''],
    ['requires more arguments', '<file>', '<file> <target>'],
  ])('finds: %s', (loss, before, after) => {
    expect(lossesIn(help.replace(before, after))).toEqual([expect.stringContaining(loss)]);
  });

  it('finds a command that is gone', () => {
    expect(commandLosses({ send: parseHelp(help) }, {})).toEqual(['/send is gone']);
  });

  it('allows new flags, choices, optional arguments and words', () => {
    const grown = help.replace('<file>', '<path> [target]').replace('"json"', '"json", "xml"');
    expect(lossesIn(`${grown.replace('say nothing', 'be quiet')}  --more  and more\n`)).toEqual([]);
  });
});
