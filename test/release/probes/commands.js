import pMap from 'p-map';

/** Every command with its arguments and flags, as `--help` gives them. The key '' is the program itself. */
export async function readCommands(build) {
  const helpOf = async (...command) => (await build.run([...command, '--help'])).stdout;
  const overview = await helpOf();
  const names = entriesOf(overview, 'Commands')
    .map((entry) => entry.split(/[ |]/)[0])
    .filter((name) => name !== 'help');
  const commands = await pMap(names, async (name) => [name, parseHelp(await helpOf(name))], {
    concurrency: 2,
  });
  return { '': { ...parseHelp(overview), arguments: [] }, ...Object.fromEntries(commands) };
}

export function parseHelp(text) {
  const usage = /^Usage: .*/m.exec(text)[0].replace('[options]', '');
  return {
    arguments: usage.match(/<.+?>|\[.+?\]/g) ?? [],
    flags: Object.fromEntries(entriesOf(text, 'Options').map(parseFlag)),
  };
}

/** A section's entries, each on one line again. */
function entriesOf(text, title) {
  const section = text.split(/\n\n/).find((paragraph) => paragraph.startsWith(`${title}:`)) ?? '';
  const [, ...entries] = section.split(/\n {2}(?=\S)/);
  return entries.map((entry) => entry.replaceAll(/\n +/g, ' ').trim());
}

function parseFlag(entry) {
  const [, short, name, value] = /^(?:(-\w), )?(--[\w-]+)(?: ([<[]))?/.exec(entry);
  const choices = /\bchoices: ("[^"]*"(?:, "[^"]*")*)/.exec(entry)?.[1];
  const flag = {
    short,
    value: { '<': 'required', '[': 'optional' }[value] ?? 'none',
    choices: choices && JSON.parse(`[${choices}]`),
    default: /\bdefault: ("[^"]*"|[^,)]+)/.exec(entry)?.[1].replaceAll('"', ''),
    env: /\benv: (\w+)/.exec(entry)?.[1],
  };
  return [name, flag];
}
