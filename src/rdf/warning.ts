export const WARNING_CODES = [
  'IGNORED_OWL',
  'IGNORED_STATEMENT',
  'EMPTY_SCHEMA',
  'EMPTY_SOURCE',
  'EMPTY_ATOM',
  'SCHEMA_NOT_DATA',
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];

/** Something that did not stop the work, but may not be what the user meant. */
export interface Warning {
  readonly code: WarningCode;
  readonly message: string;
}
