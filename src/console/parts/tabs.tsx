import type { ReactNode } from 'react';
import { NavLink, Route, Routes, useLocation } from 'react-router';
import { Loadable, NotFound } from './loadable.js';

export interface Tab {
  readonly label: string;
  /** Empty for the first. */
  readonly segment: string;
  readonly content: ReactNode;
}

/** The parts of the page at `base`, each with a URL of its own. */
export function Tabs({ base, tabs }: { base: string; tabs: readonly Tab[] }): ReactNode {
  return (
    <>
      <nav className="tabs" aria-label="Parts of this page">
        {tabs.map(({ label, segment }) => (
          <NavLink key={label} to={segment ? `${base}/${segment}` : base} end>
            {label}
          </NavLink>
        ))}
      </nav>
      <Loadable key={useLocation().pathname}>
        <Routes>
          {tabs.map(({ label, segment, content }) => (
            <Route key={label} path={segment} element={content} />
          ))}
          <Route path="*" element={<NotFound message="This page has no such part." />} />
        </Routes>
      </Loadable>
    </>
  );
}
