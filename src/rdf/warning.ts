export const WARNING_CODES = [
  'IGNORED_OWL',
  'IGNORED_STATEMENT',
  'EMPTY_SCHEMA',
  'EMPTY_SOURCE',
  'EMPTY_ATOM',
  'SCHEMA_NOT_DATA',
  'SAMPLED_COUNT',
  'RESPELT_TERMS',
  'SYSTEM_TRIPLES',
  'OVER_BUDGET',
  'UNCOUNTED_VIEWS',
  'ONE_VALUE_ONLY',
  'UNANSWERED_ALIAS',
  'OWL_WOULD_CHANGE',
  'COPY_OF_TRIPLES',
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];

/** Something that did not stop the work, but may not be what the user meant. */
export interface Warning {
  readonly code: WarningCode;
  readonly message: string;
}

/** A warning about one data file, which goes to whoever gave the file. */
export interface ReadWarning {
  readonly code: 'ILL_FORMED_IRI' | 'IGNORED_KEY';
  readonly message: string;
}
