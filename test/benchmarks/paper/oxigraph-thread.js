// Oxigraph cannot be interrupted, so it runs on a thread that can be ended.
import { parentPort, workerData } from 'node:worker_threads';
import { Store } from 'oxigraph';

const store = new Store();
store.load(workerData, { format: 'application/n-triples' });
parentPort.postMessage('loaded');
parentPort.on('message', (sparql) => {
  const start = performance.now();
  // As text, the rows need no JavaScript object for each term.
  const text = store.query(sparql, { results_format: 'tsv' });
  const milliseconds = performance.now() - start;
  parentPort.postMessage({ milliseconds, rows: text.split('\n').length - 2 });
});
