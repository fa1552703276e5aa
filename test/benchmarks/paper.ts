// The experiments of the paper's Section 6, on LUBM(1) and WatDiv, under the PAPER model.
import { withDatasets } from './harness/datasets.js';
import { readOptions } from './harness/options.js';
import { Report } from './harness/report.js';
import { searcher } from './harness/searches.js';
import { claims } from './paper/claims.js';
import { figure4 } from './paper/competitors.js';
import { figure8 } from './paper/evaluation.js';
import { figure5 } from './paper/heuristics.js';
import { figure6 } from './paper/large-workloads.js';
import { figure7 } from './paper/reformulation.js';

const SECTIONS = { figure4, figure5, figure6, figure7, figure8 };

const options = readOptions('paper', Object.keys(SECTIONS));
const context = { options, report: new Report(options.out), search: searcher(options.jobs) };
await withDatasets(async (datasets) => {
  for (const [name, run] of Object.entries(SECTIONS)) {
    if (!options.wants(name)) continue;
    try {
      await run({ ...context, datasets });
    } catch (error) {
      console.error(`${name} failed:`, error);
      process.exitCode = 1;
    }
  }
});
await claims(context);
