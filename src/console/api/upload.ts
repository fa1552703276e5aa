import { baseIriOf, type PickedFile } from '../files/picked-file.js';
import { bytes } from '../format.js';
import { naming, Refusal } from './problems.js';
import { readReply, unreachable } from './request.js';
import { authorization } from './token.js';
import type { Task } from './use-task.js';

/** Streams a file as it is, gzipped or not. `fetch` would not tell how much has been sent. */
export function upload<Reply>(method: 'POST' | 'PUT', url: string, picked: PickedFile, task: Task): Promise<Reply> {
  const { path, file } = picked;
  // Behind a proxy the service may know itself by another origin than the page does.
  const { pathname, search } = new URL(url, location.href);
  // A browser guesses the type from the name. The service does better, from the content.
  const headers = {
    ...authorization(),
    'content-type': 'application/octet-stream',
    'content-location': baseIriOf(picked),
  };
  return naming(path, async () => {
    // A file that has changed on disk cannot be read, and sending it would look like a fault of the network.
    await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => {
        throw new Refusal([{ message: 'The file has changed or moved since it was added. Add it again.' }]);
      });
    task.signal.throwIfAborted();
    const sending = new XMLHttpRequest();
    await new Promise((resolve, reject) => {
      sending.open(method, pathname + search);
      for (const [name, value] of Object.entries(headers)) sending.setRequestHeader(name, value);
      sending.upload.onprogress = ({ loaded, total }) =>
        task.report(loaded < total ? `Sending ${path}: ${bytes(loaded)} of ${bytes(total)}` : `Storing ${path}`);
      sending.onload = resolve;
      sending.onerror = sending.onabort = () => reject(unreachable());
      task.signal.addEventListener('abort', () => sending.abort());
      sending.send(file);
    });
    return readReply<Reply>(sending.status, sending.responseText);
  });
}
