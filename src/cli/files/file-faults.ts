import { mistakeIn } from '../failure.js';

const PATH_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'There is no such file or folder.',
  ENOTDIR: 'A part of this path is not a folder.',
  EACCES: 'Permission is denied.',
  EPERM: 'Permission is denied.',
  EROFS: 'The file system is read-only.',
  ELOOP: 'The symbolic links form a loop.',
  ENAMETOOLONG: 'The name is too long.',
};

/** Reports a fault of the path as bad input. Others, such as a full disk, stay failures. */
export async function onPath<Result>(path: string, operation: () => Promise<Result>): Promise<Result> {
  try {
    return await operation();
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!Object.hasOwn(PATH_FAULTS, code)) throw error;
    throw mistakeIn(path, code === 'ENOENT' ? 'NOT_FOUND' : 'INVALID_VALUE', PATH_FAULTS[code]);
  }
}
