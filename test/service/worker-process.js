// A worker for a test to kill. It runs the compiled code, as an installed one does.
import { pino } from 'pino';
import { startService } from '../../dist/service/service.js';
import { startWorker } from '../../dist/service/worker.js';

const service = await startService({ databaseUrl: process.env.DATABASE_URL, logger: pino({ level: 'silent' }) });
await startWorker(service);
process.on('disconnect', () => process.exit(1));
