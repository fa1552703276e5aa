/** The limits on RDF and SPARQL text that an operator may set. The service's own limits fit this type. */
export type ReadLimits = Readonly<Record<'decompressedBytes' | 'rdfDepth' | 'sparqlDepth' | 'queryAtoms', number>>;

export type QueryLimits = Pick<ReadLimits, 'sparqlDepth' | 'queryAtoms'>;

export const DEFAULT_READ_LIMITS: ReadLimits = {
  decompressedBytes: 2 ** 36,
  rdfDepth: 1_000,
  sparqlDepth: 64,
  queryAtoms: 256,
};

/**
 * The most that each may be raised to, since the stack and the search set bounds of their own. A query that was
 * accepted once is read again under these, so that it does not depend on the settings of the day.
 */
export const READ_CEILINGS: ReadLimits = {
  decompressedBytes: Number.MAX_SAFE_INTEGER,
  rdfDepth: 2_000,
  // Calls nested about 75 deep fill Node's stack in the parser.
  sparqlDepth: 64,
  queryAtoms: 512,
};
