import '@fontsource-variable/inter/index.css';
import '@mantine/core/styles.css';
import './styles/base.css';
import './styles/code.css';
import './styles/figures.css';
import { MantineProvider } from '@mantine/core';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { BrowserRouter } from 'react-router';
import { cache } from './api/cache.js';
import { Shell } from './shell/shell.js';
import { colors, theme } from './shell/theme.js';
import { STYLE_NONCE } from './style-nonce.js';

// The pages lie under one path of their own, where none can clash with a URL of the API.
const BASE = import.meta.env.BASE_URL;
if (!location.pathname.startsWith(BASE)) history.replaceState(null, '', BASE);

createRoot(document.getElementById('console') as HTMLElement).render(
  <MantineProvider
    theme={theme}
    cssVariablesResolver={colors}
    defaultColorScheme="auto"
    getStyleNonce={() => STYLE_NONCE}
  >
    <QueryClientProvider client={cache}>
      <BrowserRouter basename={BASE}>
        <Shell />
      </BrowserRouter>
    </QueryClientProvider>
  </MantineProvider>,
);
