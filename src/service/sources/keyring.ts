import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from 'node:crypto';

// A sealed value is the format byte, a nonce, the tag and the ciphertext. A plain one is a JSON object.
const AES_256_GCM = 1;
const PLAIN = '{'.charCodeAt(0);
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const HEAD_BYTES = 1 + NONCE_BYTES + TAG_BYTES;

interface Opened {
  readonly text: string;
  /** Whether `seal` would protect it no differently. */
  readonly isCurrent: boolean;
}

/** Authenticated with the value, which therefore opens in no other source's row. */
function bindingOf(sourceId: string): Buffer {
  return Buffer.from(`${AES_256_GCM} source ${sourceId}`);
}

function decrypt(key: Buffer, sourceId: string, sealed: Buffer): string | undefined {
  try {
    const decipher = createDecipheriv('aes-256-gcm', key, sealed.subarray(1, 1 + NONCE_BYTES), {
      authTagLength: TAG_BYTES,
    });
    decipher.setAAD(bindingOf(sourceId)).setAuthTag(sealed.subarray(1 + NONCE_BYTES, HEAD_BYTES));
    return Buffer.concat([decipher.update(sealed.subarray(HEAD_BYTES)), decipher.final()]).toString();
  } catch {
    return undefined;
  }
}

/** The first key encrypts, and any decrypts. Without keys, values stay plain. */
export class Keyring {
  private readonly keys: readonly Buffer[];

  constructor(passphrases: readonly string[]) {
    // Stretched, since a person may have chosen them.
    this.keys = passphrases.map((passphrase) => scryptSync(passphrase, 'viewsmith source secrets', 32));
  }

  seal(sourceId: string, json: string): Buffer {
    if (this.keys.length === 0) return Buffer.from(json);
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv('aes-256-gcm', this.keys[0], nonce).setAAD(bindingOf(sourceId));
    const ciphertext = Buffer.concat([cipher.update(json), cipher.final()]);
    return Buffer.concat([Buffer.of(AES_256_GCM), nonce, cipher.getAuthTag(), ciphertext]);
  }

  /** Undefined if no key fits, or the value has been altered. */
  open(sourceId: string, stored: Buffer): Opened | undefined {
    if (stored[0] === PLAIN) return { text: stored.toString(), isCurrent: this.keys.length === 0 };
    if (stored[0] !== AES_256_GCM) return undefined;
    for (const [at, key] of this.keys.entries()) {
      const text = decrypt(key, sourceId, stored);
      if (text !== undefined) return { text, isCurrent: at === 0 };
    }
    return undefined;
  }
}
