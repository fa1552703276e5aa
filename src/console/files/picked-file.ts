import type { FileWithPath } from 'file-selector';

export interface PickedFile {
  readonly file: File;
  /** Its name, after that of the folder if a folder was picked. */
  readonly path: string;
}

const NATURAL_ORDER = new Intl.Collator('en', { numeric: true });

export function isFromFolder({ path }: PickedFile): boolean {
  return path.includes('/');
}

/** What editors and archivers hide in a folder is left out. */
export function pickedFiles(files: readonly FileWithPath[]): PickedFile[] {
  return files
    .map((file) => ({ file, path: (file.path ?? file.name).replace(/^\.?\//, '') }))
    .filter(({ path }) => !/\/(?:\.|__MACOSX\/|node_modules\/)/.test(path))
    .sort((a, b) => NATURAL_ORDER.compare(a.path, b.path));
}

/** A file that is picked again takes the place of its earlier self. */
export function withFiles(earlier: readonly PickedFile[], added: readonly PickedFile[]): PickedFile[] {
  return [...new Map([...earlier, ...added].map((picked) => [picked.path, picked])).values()];
}

/** What its relative IRIs resolve against. A browser does not tell the whole path. */
export function baseIriOf({ path }: PickedFile): string {
  return `file:///${path.split('/').map(encodeURIComponent).join('/')}`;
}

/** The folder's name, or else the file's without its endings. */
export function labelOf({ path }: PickedFile): string {
  return path.includes('/') ? path.split('/')[0] : path.replace(/(?<=.)\.\w+(?:\.gz)?$/i, '');
}
