import { posix } from 'node:path';
import type { ZipEntry } from '../zip.js';
import { readXml } from './xml.js';
import type { Attributes } from './xml.js';

/** The parts that one part refers to, by the relationship's ID and by the last word of its type. */
export type Related = Map<string | undefined, ZipEntry | undefined>;

/** The files in a workbook's zip, and the relationships between them. */
export class Parts {
  #byPath: Map<string, ZipEntry>;

  constructor(entries: ZipEntry[]) {
    this.#byPath = new Map(entries.map((entry) => [pathOf(entry.name), entry]));
  }

  get count(): number {
    return this.#byPath.size;
  }

  at(path: string): ZipEntry | undefined {
    return this.#byPath.get(pathOf(path));
  }

  async relatedTo(part: ZipEntry | undefined): Promise<Related> {
    const related: Related = new Map();
    if (!part) return related;
    const { dir, base } = posix.parse(pathOf(part.name));
    await readXml(this.at(`${dir}/_rels/${base}.rels`), {
      open: (_tag, { Id, Type, Target = '' }) => {
        const target = this.at(posix.resolve(dir, Target));
        if (target) related.set(Id, target).set(Type?.split('/').at(-1), target);
      },
    });
    return related;
  }
}

function pathOf(name: string): string {
  return posix.resolve('/', name.toLowerCase());
}

/** The value of `r:id` or `r:embed`, whatever prefix the writer chose. */
export function relationshipId(attributes: Attributes, localName = 'id'): string | undefined {
  return Object.entries(attributes).find(([name]) => name.endsWith(`:${localName}`))?.[1];
}
