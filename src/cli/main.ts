#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { causeOf } from '../client/cause.js';
import { InputError } from '../rdf/input-error.js';
import { addEdgeCommand } from './commands/edge.js';
import { addGenerateCommand } from './commands/generate.js';
import { addQueryCommand } from './commands/query.js';
import { addRecommendCommand } from './commands/recommend.js';
import { addReformulateCommand } from './commands/reformulate.js';
import { addServeCommand } from './commands/serve.js';
import { addTypesCommand } from './commands/types.js';
import { addWorkerCommand } from './commands/worker.js';
import { printNotice, tolerateClosedPipes } from './display/output.js';
import { tolerateMissingHome } from './environment.js';
import { EXIT_BAD_INPUT, EXIT_FAILED } from './failure.js';
import { Interruption } from './interruption.js';

function createProgram(): Command {
  const { description, version } = createRequire(import.meta.url)('../../package.json');
  const program = new Command('viewsmith')
    .description(description)
    .version(version)
    .showHelpAfterError('(add --help for usage)')
    .exitOverride();
  addRecommendCommand(program);
  addQueryCommand(program);
  addEdgeCommand(program);
  addTypesCommand(program);
  addReformulateCommand(program);
  addGenerateCommand(program);
  addServeCommand(program);
  addWorkerCommand(program);
  return program;
}

function reportFailure(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  if (error instanceof Interruption) {
    printNotice(error.message);
    return error.exitStatus;
  }
  printNotice(causeOf(error).replace(/^/gm, 'error: '));
  return error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILED;
}

tolerateClosedPipes();
tolerateMissingHome();
process.exitCode = await createProgram()
  .parseAsync()
  .then(() => 0, reportFailure);
