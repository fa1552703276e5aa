/** A proxy's mistake must not keep a client away for long. */
const MAX_WAIT_SECONDS = 60;

/** How long a reply asks to be left alone, if it says that the request was not carried out and may be sent again. */
export function retryAfterSeconds(status: number | undefined, header: string | null | undefined): number | undefined {
  if (status !== 429 && !(status === 503 && header)) return undefined;
  const seconds = /^\d+$/.test(header ?? '') ? Number(header) : (Date.parse(header ?? '') - Date.now()) / 1000;
  return Number.isNaN(seconds) ? 1 : Math.min(Math.max(seconds, 0), MAX_WAIT_SECONDS);
}
