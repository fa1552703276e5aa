import { lazy, type ReactNode } from 'react';
import { Route, Routes } from 'react-router';
import { NotFound } from '../parts/loadable.js';

/** A page's code is fetched when it is first opened. */
const PAGES = {
  '/': lazy(() => import('../pages/home.js')),
  '/new': lazy(() => import('../pages/new-search.js')),
  '/compare': lazy(() => import('../pages/compare.js')),
  '/searches': lazy(() => import('../pages/search/list.js')),
  '/searches/:id/*': lazy(() => import('../pages/search/search.js')),
  '/view-sets': lazy(() => import('../pages/view-sets/list.js')),
  '/view-sets/:id/*': lazy(() => import('../pages/view-sets/view-set.js')),
  '/sources': lazy(() => import('../pages/sources/list.js')),
  '/sources/new': lazy(() => import('../pages/sources/new.js')),
  '/sources/:id': lazy(() => import('../pages/sources/source.js')),
  '/schemas': lazy(() => import('../pages/schemas/list.js')),
  '/schemas/new': lazy(() => import('../pages/schemas/new.js')),
  '/schemas/:id': lazy(() => import('../pages/schemas/schema.js')),
  '/workloads': lazy(() => import('../pages/workloads/list.js')),
  '/workloads/new': lazy(() => import('../pages/workloads/new.js')),
  '/workloads/:id': lazy(() => import('../pages/workloads/workload.js')),
  '/workloads/:id/edit': lazy(() => import('../pages/workloads/edit.js')),
};

export function Pages(): ReactNode {
  return (
    <Routes>
      {Object.entries(PAGES).map(([path, Page]) => (
        <Route key={path} path={path} element={<Page />} />
      ))}
      <Route path="*" element={<NotFound message="The console has no page at this address." isPage />} />
    </Routes>
  );
}
