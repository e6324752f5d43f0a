import type { FieldList } from '../shared/products/field-list.js';
import { box, element, fill } from './dom.js';
import { hasPhotos, listInWords, requiredFields } from './fields.js';

export interface Picked {
  file?: File;
  /** By path, so that choosing one again replaces it. */
  images: Map<string, File>;
}

const imageName = /\.(jpe?g|png|gif|webp|avif|tiff?|hei[cf]|svg|bmp)$/i;
const tableName = /\.(csv|tsv|xlsx?|json|ndjson|jsonl|xml|zip)$/i;
const clutter = /(^|\/)(\.|~\$|__MACOSX|Thumbs\.db|desktop\.ini)/i;

type Found = [path: string, file: File];

async function readEntry(entry: FileSystemEntry): Promise<Found[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [[entry.fullPath.slice(1), file]];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Found[] = [];
  // A folder gives its entries in batches, and an empty one at the end.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return found;
    for (const child of batch) found.push(...(await readEntry(child)));
  }
}

async function readDrop({ items, files }: DataTransfer): Promise<Found[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.length === 0) return [...files].map((file) => [file.name, file]);
  return (await Promise.all(entries.map(readEntry))).flat();
}

/** Takes one file of products and any number of images, dropped or chosen, at once or bit by bit. */
export function filePicker(
  mapping: FieldList,
  picked: Picked,
  onChange: (isNewFile: boolean) => void,
): HTMLElement {
  const takesPhotos = hasPhotos(mapping);
  const needs = listInWords(requiredFields(mapping), 'conjunction');
  const summary = element(
    'strong',
    { role: 'status' },
    'Drop a file here',
    takesPhotos && ', with its photos',
  );
  const hint = element('small', {}, 'CSV, xlsx, JSON or zip.', needs && ` Each product needs its ${needs}.`);
  const nextStep = takesPhotos
    ? 'Drop photos to add them, or another file to replace this one.'
    : 'Drop another file to replace this one.';

  function take(found: Found[]): void {
    const usable = found.filter(([path]) => !clutter.test(path));
    for (const [path, file] of usable) if (takesPhotos && imageName.test(path)) picked.images.set(path, file);
    // Inside a folder of photos, only a table is taken for the products. A README is not.
    const others = usable.filter(
      ([path]) => tableName.test(path) || !(imageName.test(path) || path.includes('/')),
    );
    const file = others.length === 1 ? others[0]?.[1] : undefined;
    picked.file = file ?? picked.file;

    const photos = `${picked.images.size} ${picked.images.size === 1 ? 'photo' : 'photos'}`;
    fill(
      summary,
      picked.file
        ? [picked.file.name, picked.images.size > 0 && ` and ${photos}`]
        : [takesPhotos ? `${photos}.` : 'These products have no photos.', ' Now add the file of products.'],
    );
    fill(
      hint,
      others.length > 1 ? `That was ${others.length} files of products. Choose the one to import.` : nextStep,
    );
    onChange(file !== undefined);
  }

  function chooser(label: string, properties: Partial<HTMLInputElement>): HTMLElement {
    const input = element('input', { type: 'file', className: 'unseen', ...properties });
    input.onchange = () => {
      take([...(input.files ?? [])].map((file) => [file.webkitRelativePath || file.name, file]));
      input.value = '';
    };
    return element('label', { className: 'button' }, label, input);
  }

  const choosers = box(
    'row',
    chooser('Choose files', { multiple: true }),
    takesPhotos && chooser('Choose a photo folder', { webkitdirectory: true }),
  );
  const zone = box('drop', summary, hint, choosers);
  zone.ondragover = (event) => {
    event.preventDefault();
    zone.classList.add('over');
  };
  zone.ondragleave = () => zone.classList.remove('over');
  zone.ondrop = (event) => {
    event.preventDefault();
    zone.classList.remove('over');
    if (event.dataTransfer)
      readDrop(event.dataTransfer).then(take, () => fill(hint, 'Those files could not be read.'));
  };
  return zone;
}
