export const FAIR_JOBS = '';
