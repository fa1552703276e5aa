import { lazy, type ReactNode } from 'react';
import type { Problem } from '../../api/problems.js';
import { found, useApi } from '../../api/use-api.js';
import { RecommendationDocument, type ShownSearchFragment } from '../../generated/graphql.js';
import { Tabs } from '../../parts/tabs.js';
import { pathOf } from '../../paths.js';
import { Overview } from './overview.js';

const Views = lazy(() => import('./views.js'));
const Queries = lazy(() => import('./queries.js'));
const Budget = lazy(() => import('./budget.js'));
const Sql = lazy(() => import('./sql.js'));

interface Props {
  readonly search: ShownSearchFragment;
  readonly id: string;
  readonly inputWarnings: readonly Problem[];
}

export function Recommendation({ search, id, inputWarnings }: Props): ReactNode {
  const recommendation = found(useApi(RecommendationDocument, { id }, { isFixed: true }).node, 'recommendation');
  const shown = { search, recommendation };
  return (
    <Tabs
      base={pathOf('searches', search)}
      tabs={[
        {
          label: 'Overview',
          segment: '',
          content: <Overview {...shown} warnings={[...recommendation.warnings, ...inputWarnings]} />,
        },
        { label: 'Views', segment: 'views', content: <Views {...shown} /> },
        { label: 'Queries', segment: 'queries', content: <Queries {...shown} /> },
        { label: 'Budget', segment: 'budget', content: <Budget {...shown} /> },
        { label: 'SQL', segment: 'sql', content: <Sql id={id} /> },
      ]}
    />
  );
}
