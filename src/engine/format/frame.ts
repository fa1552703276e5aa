import { InputError } from '../../rdf/input-error.js';
import { crc32 } from './crc32.js';

/** What tells the kinds of file apart that share the frame. */
export interface FileKind {
  readonly magic: Uint8Array;
  readonly noun: string;
  /** Said of content that is something else. */
  readonly origin: string;
}

const SNAPSHOT: FileKind = {
  magic: new TextEncoder().encode('\0VIEWS\r\n'),
  noun: 'snapshot',
  origin: '"viewsmith recommend --snapshot FILE" makes one.',
};

const FORMAT_VERSION = 1;
const VERSION_AT = 8;
const LENGTH_AT = 12;
export const HEADER_BYTES = 16;
const CHECKSUM_BYTES = 4;
/** Offsets are signed 32-bit integers, and Node reads no larger file in one piece. */
const MAX_SNAPSHOT_BYTES = 2 ** 31 - 1;

type Section = Uint8Array | Int32Array | Float64Array;

interface SectionKind<Kind extends Section> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Kind;
  readonly BYTES_PER_ELEMENT: number;
}

/** Sections start at multiples of 8, so that typed arrays can lie directly on them. */
function aligned(bytes: number): number {
  return Math.ceil(bytes / 8) * 8;
}

function wordsOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function requireLittleEndian(): void {
  if (new Uint8Array(Uint16Array.of(1).buffer)[0] !== 1) {
    throw new InputError('UNSUPPORTED', 'Snapshots need a little-endian processor.');
  }
}

export function corrupt(cause: string, { noun }: FileKind = SNAPSHOT): InputError {
  return new InputError('SYNTAX', `The ${noun} is corrupt: ${cause}. Fetch or make it again.`);
}

function cutShort(extent: string, { noun }: FileKind): InputError {
  return new InputError('SYNTAX', `The ${noun} is cut short: it ends ${extent}. Fetch or make it again.`);
}

export function requireStorableSize(bytes: number): void {
  if (bytes > MAX_SNAPSHOT_BYTES) {
    throw new InputError('LIMIT_EXCEEDED', 'The views take more than the 2 GiB that a snapshot can hold.');
  }
}

/** The header, the sections and the checksum. */
export function writeFrame(sections: readonly Section[], { magic }: FileKind = SNAPSHOT): Uint8Array {
  requireLittleEndian();
  const length = sections.reduce((sum, section) => sum + aligned(section.byteLength), HEADER_BYTES + CHECKSUM_BYTES);
  requireStorableSize(length);
  const bytes = new Uint8Array(length);
  const words = wordsOf(bytes);
  bytes.set(magic);
  words.setUint32(VERSION_AT, FORMAT_VERSION, true);
  words.setUint32(LENGTH_AT, length, true);
  let at = HEADER_BYTES;
  for (const section of sections) {
    bytes.set(new Uint8Array(section.buffer, section.byteOffset, section.byteLength), at);
    at += aligned(section.byteLength);
  }
  words.setUint32(at, crc32(bytes.subarray(0, at)), true);
  return bytes;
}

/** Checks the header at the start of a file, and gives the length of the whole. */
export function declaredLength(start: Uint8Array, file: FileKind = SNAPSHOT): number {
  const { magic, noun, origin } = file;
  if (start.length === 0) throw new InputError('SYNTAX', `This is not a Viewsmith ${noun}: it is empty.`);
  if (start.subarray(0, magic.length).some((byte, at) => byte !== magic[at])) {
    throw new InputError('SYNTAX', `This is not a Viewsmith ${noun}. ${origin}`);
  }
  if (start.length < HEADER_BYTES) throw cutShort('within its header', file);
  const version = wordsOf(start).getUint32(VERSION_AT, true);
  if (version > FORMAT_VERSION) {
    throw new InputError(
      'UNSUPPORTED',
      `The ${noun} has format version ${version}, which is newer than the ${FORMAT_VERSION} that this release reads. ` +
        'Upgrade viewsmith.',
    );
  }
  const length = wordsOf(start).getUint32(LENGTH_AT, true);
  if (version === 0 || length < HEADER_BYTES + CHECKSUM_BYTES || length > MAX_SNAPSHOT_BYTES) {
    throw corrupt('its header is not valid', file);
  }
  return length;
}

export function requireLength(actual: number, declared: number, file: FileKind = SNAPSHOT): void {
  if (actual < declared) throw cutShort(`after ${actual} of ${declared} bytes`, file);
  if (actual > declared) throw corrupt(`it is longer than the ${declared} bytes that its header gives`, file);
}

/** Checks a file's header, length and checksum, then hands out its sections in order. */
export class FrameReader {
  private readonly bytes: Uint8Array;
  private readonly end: number;
  private at = HEADER_BYTES;

  constructor(
    bytes: Uint8Array,
    private readonly file: FileKind = SNAPSHOT,
  ) {
    requireLittleEndian();
    requireLength(bytes.length, declaredLength(bytes, file), file);
    this.end = bytes.length - CHECKSUM_BYTES;
    if (crc32(bytes.subarray(0, this.end)) !== wordsOf(bytes).getUint32(this.end, true)) {
      throw this.corrupt('its checksum does not match');
    }
    this.bytes = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
  }

  section<Kind extends Section>(kind: SectionKind<Kind>, length: number): Kind {
    const start = this.at;
    this.at += aligned(length * kind.BYTES_PER_ELEMENT);
    if (length < 0 || this.at > this.end) throw this.corrupt('a section does not fit in it');
    return new kind(this.bytes.buffer, this.bytes.byteOffset + start, length);
  }

  requireEnd(): void {
    if (this.at !== this.end) throw this.corrupt('bytes follow its last section');
  }

  corrupt(cause: string): InputError {
    return corrupt(cause, this.file);
  }
}
