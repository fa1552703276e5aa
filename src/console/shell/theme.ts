import { type CSSVariablesResolver, createTheme } from '@mantine/core';

const HELP_BELOW = { inputWrapperOrder: ['label', 'input', 'description', 'error'] };

export const theme = createTheme({
  primaryColor: 'indigo',
  primaryShade: 8,
  colors: {
    dark: [
      '#e4e7ee',
      '#c3c8d4',
      '#a3aaba',
      '#7b8396',
      '#3a4152',
      '#2c3240',
      '#222733',
      '#191d27',
      '#12151d',
      '#0c0e14',
    ],
  },
  defaultRadius: 'md',
  cursorType: 'pointer',
  respectReducedMotion: true,
  fontFamily: '"Inter Variable", system-ui, sans-serif',
  fontSizes: { md: '0.9375rem' },
  headings: {
    fontWeight: '650',
    sizes: { h1: { fontSize: '1.625rem' }, h2: { fontSize: '1.0625rem' }, h3: { fontSize: '0.9375rem' } },
  },
  components: {
    Paper: { defaultProps: { withBorder: true, radius: 'lg' } },
    Badge: { defaultProps: { variant: 'light', tt: 'none', fw: 600, size: 'lg', fz: 'xs', px: 10 } },
    Table: { defaultProps: { verticalSpacing: 'xs' } },
    InputWrapper: { defaultProps: HELP_BELOW },
  },
});

/** Mantine's own greys and reds fall short of the contrast that WCAG AA asks for. */
export const colors: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--mantine-color-text': '#1a1f2e',
    '--mantine-color-dimmed': '#596175',
    '--mantine-color-placeholder': '#6b7385',
    '--mantine-color-error': '#b42323',
    '--mantine-color-red-light-color': '#a31d1d',
    '--mantine-color-teal-light-color': '#06624a',
    '--mantine-color-yellow-light-color': '#7a4a00',
    '--mantine-color-yellow-light': '#fdf5dc',
    '--mantine-color-red-light': '#fdecec',
    '--mantine-color-indigo-light': '#e8edff',
    '--mantine-color-indigo-light-hover': '#dbe4ff',
    '--mantine-color-gray-light': '#e7e9f0',
  },
  dark: {
    '--mantine-color-anchor': '#9db0ff',
    '--mantine-color-placeholder': '#9199ab',
    '--mantine-color-error': '#ff9494',
    '--mantine-color-yellow-light': '#332a12',
    '--mantine-color-red-light': '#3a1c20',
    '--mantine-color-gray-light': '#2c3240',
  },
});
