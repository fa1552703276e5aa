import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Answerer } from './answerer.js';
import type { Order, Question, Report, ThreadSetup } from './messages.js';

const port = parentPort as MessagePort;
const setup = workerData as ThreadSetup;
const STOPPED = new Error('The query was given up.');
let answerer: Answerer;

function check(): void {
  if (Atomics.load(setup.stop, 0) !== 0) throw STOPPED;
}

function reportOn(question: Question): Report {
  try {
    return answerer.answer(question, check);
  } catch (error) {
    if (error === STOPPED) return { kind: 'stopped' };
    throw error;
  }
}

function send(report: Report): void {
  if (report.kind !== 'views') return void port.postMessage(report);
  const { body } = report;
  const arrays = body instanceof Uint8Array ? [body] : [body.cells, body.offsets, body.text];
  port.postMessage(
    report,
    arrays.map(({ buffer }) => buffer as ArrayBuffer),
  );
}

port.on('message', (order: Order) => {
  if ('sparql' in order) send(reportOn(order));
  else if ('changes' in order) answerer.apply(order.changes);
  else {
    answerer = new Answerer(order.snapshot, setup, answerer);
    send({ kind: 'opened' });
  }
});
