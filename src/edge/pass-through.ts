import { datasetFields } from '../query/template/dataset-clauses.js';
import { keywordsIn, tokensOf } from '../query/template/scan.js';
import { NO_UPDATES, type QueryRequest } from './query-request.js';
import { Refusal } from './refusal.js';

/** Those of SPARQL 1.1 Update, and of its forerunner. */
const UPDATE_KEYWORDS = /^(?:insert|delete|modify|load|clear|drop|create|add|move|copy)/;

/** What goes to the store in a caller's name. */
export interface Relayed {
  readonly method: string;
  /** What follows the URL's question mark. */
  readonly search: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: Uint8Array;
}

/** Under a dataset that lacks such a graph, a store finds nothing in it, and Virtuoso 7.2 may crash. */
function namesOtherGraph(sparql: string, graphs: readonly string[]): boolean {
  const tokens = Array.from(tokensOf(sparql), ({ text }) => text);
  const isOther = (name = ''): boolean => !/^[?$]/.test(name) && !graphs.includes(name.slice(1, -1));
  return tokens.some((token, at) => token.toLowerCase() === 'graph' && isOther(tokens[at + 1]));
}

/**
 * The request as it came, but for the caller's own credentials and other headers. `graphs` are added to one that names
 * no other. Some stores run an update that is sent as a query, so a text that may be one is refused.
 */
export function relayed(request: QueryRequest, graphs: readonly string[]): Relayed {
  const { method, accept, contentType, body, sparql, dataset } = request;
  // A store may replace the escapes before it reads the text, as the standard says, or only within strings.
  const keywords = [
    sparql,
    sparql.replace(/\\(?:u00|U000000)([0-7][\da-f])/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16))),
  ].flatMap(keywordsIn);
  if (keywords.some((word) => UPDATE_KEYWORDS.test(word))) throw new Refusal(400, NO_UPDATES);
  const namedGraphs = keywords.includes('graph') ? graphs : [];
  const choosesGraphs =
    dataset || keywords.includes('from') || (namedGraphs.length > 0 && namesOtherGraph(sparql, graphs));
  const added = choosesGraphs ? [] : datasetFields({ defaultGraphs: graphs, namedGraphs });
  const search = [request.search, `${new URLSearchParams(added)}`].filter(Boolean).join('&');
  const headers = { accept: accept ?? '*/*', ...(body && contentType && { 'content-type': contentType }) };
  return { method, search, headers, body };
}
