import { type DocumentNode, type ExecutionArgs, type ExecutionResult, parse, type Source, visit } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import type { Limits } from '../../service/limits.js';
import { TeamQuota } from '../access/team-quota.js';
import type { Context } from '../context.js';
import { checkCost } from './cost.js';
import { maskError } from './mask-error.js';
import { checkShape } from './shape.js';
import { checkText, checkVariables } from './size.js';

/** GraphQL reads the text from its start for each error's line, which for a hundred in a long text takes a minute. */
const MAX_LOCATED_LENGTH = 65_536;

function withoutLocations(document: DocumentNode): DocumentNode {
  return visit(document, { leave: (node) => ({ ...node, loc: undefined }) });
}

interface Start {
  readonly args: ExecutionArgs & { readonly contextValue: Context };
  setResultAndStopExecution(result: ExecutionResult): void;
}

/** Each check comes before the first step that what it refuses could hold up. */
export function limitsPlugin(limits: Limits): Plugin<Context> {
  const subscriptions = new TeamQuota(limits, 'subscriptions');

  function parseWithinLimits(source: string | Source): DocumentNode {
    const text = typeof source === 'string' ? source : source.body;
    checkText(text, limits);
    const document = parse(source);
    checkShape(document, limits);
    return text.length > MAX_LOCATED_LENGTH ? withoutLocations(document) : document;
  }

  function holdSubscription({ service, teamId, transport, closed }: Context): void {
    subscriptions.hold(teamId, closed);
    if (!closed.aborted) closed.addEventListener('abort', service.metrics.recordSubscription(transport));
  }

  function admit({ args, setResultAndStopExecution }: Start, hold?: (context: Context) => void): void {
    try {
      checkVariables(args.variableValues, limits);
      checkCost(args, limits);
      hold?.(args.contextValue);
    } catch (error) {
      setResultAndStopExecution({ errors: [maskError(error, args.contextValue.logger)] });
    }
  }

  return {
    onParse: ({ setParseFn }) => setParseFn(parseWithinLimits),
    onExecute: (start) => admit(start),
    onSubscribe: (start) => admit(start, holdSubscription),
  };
}
