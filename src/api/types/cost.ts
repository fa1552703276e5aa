import type { Cost } from '../../search/outcome.js';
import { builder } from '../schema/builder.js';

export const CostType = builder.objectRef<Cost>('Cost').implement({
  description: "An estimate in the cost model's own units, which compare only within one search. Parts are weighted.",
  fields: (t) => ({
    total: t.exposeFloat('total', { description: 'The sum of the three parts. Estimated.' }),
    storage: t.exposeFloat('storage', { description: 'For the space that the views take. Estimated.' }),
    evaluation: t.exposeFloat('evaluation', { description: 'For answering the workload from the views. Estimated.' }),
    maintenance: t.exposeFloat('maintenance', { description: 'For keeping the views up to date. Estimated.' }),
  }),
});
