import { AppShell, Box, Burger, Container, Group } from '@mantine/core';
import { useDidUpdate, useDisclosure } from '@mantine/hooks';
import { type ReactNode, useRef } from 'react';
import { Link, useLocation } from 'react-router';
import { useNeedsToken } from '../api/token.js';
import { useApi } from '../api/use-api.js';
import { ViewerContext } from '../api/viewer.js';
import { ViewerDocument } from '../generated/graphql.js';
import { Loadable } from '../parts/loadable.js';
import { Brand } from './brand.js';
import { Navigation } from './navigation.js';
import { Pages } from './pages.js';
import { TokenPrompt } from './token-prompt.js';

function Frame(): ReactNode {
  const { viewer } = useApi(ViewerDocument, {});
  const [isMenuOpen, menu] = useDisclosure();
  const main = useRef<HTMLElement>(null);
  // The tabs of one record count as one page.
  const page = useLocation().pathname.split('/', 3).join('/');
  const previous = useRef(page);
  useDidUpdate(() => {
    // A redirection from the start page is no move of the user's.
    if (previous.current !== '/') main.current?.focus({ preventScroll: true });
    previous.current = page;
    scrollTo(0, 0);
  }, [page]);
  const home = (
    <Link to="/" className="brand-link" onClick={menu.close}>
      <Brand />
    </Link>
  );
  return (
    <ViewerContext value={viewer}>
      <AppShell
        header={{ height: { base: 56, sm: 0 } }}
        navbar={{ width: 216, breakpoint: 'sm', collapsed: { mobile: !isMenuOpen } }}
        transitionDuration={0}
      >
        <a className="skip-link" href="#main">
          Skip to the content
        </a>
        <AppShell.Header hiddenFrom="sm">
          <Group h="100%" px="md" justify="space-between">
            {home}
            <Burger size="sm" opened={isMenuOpen} onClick={menu.toggle} aria-label="Menu" aria-expanded={isMenuOpen} />
          </Group>
        </AppShell.Header>
        <AppShell.Navbar
          p="sm"
          className="scrolls"
          pos="fixed"
          aria-label="Main"
          visibleFrom={isMenuOpen ? undefined : 'sm'}
        >
          <Box visibleFrom="sm" px={6} pt={10} pb="lg">
            {home}
          </Box>
          <Navigation onChoose={menu.close} />
        </AppShell.Navbar>
        <AppShell.Main id="main" tabIndex={-1} ref={main}>
          <Container size={1180} px={{ base: 'sm', sm: 'xl' }} py="lg">
            <Loadable key={page} isPage>
              <Pages />
            </Loadable>
          </Container>
        </AppShell.Main>
      </AppShell>
    </ViewerContext>
  );
}

export function Shell(): ReactNode {
  if (useNeedsToken()) return <TokenPrompt />;
  return (
    <Loadable isPage>
      <Frame />
    </Loadable>
  );
}
