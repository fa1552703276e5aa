export const CATALOGUE_CHANGES = '';
