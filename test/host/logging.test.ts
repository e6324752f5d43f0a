import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { projectRoot } from '../support/folders.js';

const { logging = {} } = JSON.parse(readFileSync(join(projectRoot, 'host.json'), 'utf8'));
const levels = ['Trace', 'Debug', 'Information', 'Warning', 'Error', 'Critical', 'None'];

/** As in the host: the longest matching prefix sets a category's level. */
function isKept(category, level) {
  const rules = logging.logLevel ?? {};
  const [rule = 'default'] = Object.keys(rules)
    .filter((prefix) => category.startsWith(prefix))
    .sort((a, b) => b.length - a.length);
  return levels.indexOf(level) >= levels.indexOf(rules[rule] ?? 'Information');
}

describe("the host's log", () => {
  it('is not sampled, since a response points to a single line of it', () => {
    expect(logging.applicationInsights?.samplingSettings?.isEnabled).toBe(false);
  });

  it("keeps the app's own lines, and the record of each invocation", () => {
    expect(isKept('Function.submitImport.User', 'Information')).toBe(true);
    expect(isKept('Host.Results', 'Information')).toBe(true);
  });

  it('gets nothing from an idle poll of a queue', () => {
    expect(isKept('Microsoft.Azure.WebJobs.Host.Queues.Listeners.QueueListener', 'Debug')).toBe(false);
    expect(isKept('Azure.Identity', 'Information')).toBe(false);
    // The SDK warns of each 404, which is the answer for a poison queue until it has had a message.
    expect(isKept('Azure.Core', 'Warning')).toBe(false);
    expect(logging.applicationInsights?.enableDependencyTracking).toBe(false);
  });
});
