import type { IncomingMessage } from 'node:http';
import { type ExecutionArgs, type GraphQLError, getOperationAST } from 'graphql';
import { CloseCode, makeServer, type OperationResult, type SubscribePayload } from 'graphql-ws';
import type { Logger } from 'pino';
import type { WebSocket } from 'ws';
import { bearerToken } from '../access/caller.js';
import { revoked, stopping } from '../access/denial.js';
import type { Gate } from '../access/gate.js';
import type { TeamQuota } from '../access/team-quota.js';
import { maskError } from '../graphql/mask-error.js';
import type { GraphqlServer } from '../graphql/yoga.js';
import { logFailure, RequestLog, SUBSCRIPTION_ROUTE } from '../http/request-log.js';
import { refusalOf } from '../http/respond.js';
import { Wire } from './wire.js';

const INIT_MILLISECONDS = 5_000;
/** A peer that has sent no token by then is counted as a request without one. */
const PROMPT_MILLISECONDS = 1_000;

/** Clients connect again after these, and give up after `CloseCode.InternalServerError`. */
const GOING_AWAY = 1001;
const TRY_AGAIN_LATER = 1013;

interface Parts {
  readonly gate: Gate;
  readonly graphql: GraphqlServer;
  readonly quota: TeamQuota;
  readonly request: IncomingMessage;
  readonly socket: WebSocket;
  readonly logger: Logger;
}

interface Operation {
  readonly over: AbortController;
  isSubscription: boolean;
}

type Run = (args: ExecutionArgs) => OperationResult;

/** One graphql-ws connection. Each operation on it passes the checks of an HTTP request. */
export class Session {
  private readonly wire: Wire;
  private readonly operations = new Map<SubscribePayload, Operation>();
  private secret: string | undefined;
  /** Set until the peer has been counted, by its token or by its address. */
  private silence: NodeJS.Timeout | undefined;

  constructor(private readonly parts: Parts) {
    this.wire = new Wire(parts.socket, parts.request.socket, parts.gate.service.settings.limits);
  }

  start(): void {
    const { wire } = this;
    const { gate, socket, logger } = this.parts;
    const run: Run = (args) => (args.rootValue as { run: Run }).run(args);
    const server = makeServer({
      connectionInitWaitTimeout: INIT_MILLISECONDS,
      onConnect: ({ connectionParams }) => this.connect(connectionParams),
      onSubscribe: (_connection, _id, payload) => this.prepare(payload),
      execute: run,
      subscribe: run,
      onComplete: (_connection, _id, payload) => this.finish(payload),
      // Once the error has been sent.
      onError: (_connection, _id, payload) => void setImmediate(() => this.finish(payload)),
    });
    const fail = (error: unknown): void => {
      logFailure(logger, error, 'A WebSocket failed');
      wire.close(CloseCode.InternalServerError, refusalOf(undefined).message);
    };
    const tellClosed = server.opened(
      {
        protocol: socket.protocol,
        send: (text) => wire.send(text),
        close: (code, reason) => wire.close(code, reason),
        onMessage: (receive) => wire.onMessage((text) => receive(text).catch(fail)),
        // Without the ping's payload, which could be of any size and depth.
        onPing: () => wire.send('{"type":"pong"}'),
      },
      undefined,
    );
    this.silence = setTimeout(() => this.countSilent(), PROMPT_MILLISECONDS);
    wire.closed.addEventListener('abort', () => {
      this.countSilent();
      for (const payload of this.operations.keys()) this.finish(payload);
      tellClosed().catch(fail);
    });
    gate.drain.waitFor(wire.gone);
    gate.drain.onBegin(() => this.leaveIfDraining(), wire.closed);
  }

  private endSilence(): void {
    clearTimeout(this.silence);
    this.silence = undefined;
  }

  /** Not at the upgrade, where a page with a valid token could not be told from others behind the same proxy. */
  private countSilent(): void {
    if (!this.silence) return;
    this.endSilence();
    const { gate, request } = this.parts;
    gate.countAnonymous(request).catch((error) => this.wire.close(TRY_AGAIN_LATER, refusalOf(error).message));
  }

  private async connect(parameters: Readonly<Record<string, unknown>> = {}): Promise<boolean> {
    const { wire } = this;
    const { gate, quota, request, logger } = this.parts;
    this.endSilence();
    const { authorization, Authorization, token } = parameters;
    const header = authorization ?? Authorization ?? request.headers.authorization;
    this.secret = typeof token === 'string' ? token : bearerToken(header);
    try {
      const caller = await gate.admit(request, this.secret);
      quota.hold(caller.teamId, wire.closed);
      gate.revocations.watch(caller, () => wire.close(CloseCode.Forbidden, revoked().message), wire.closed);
      wire.trust();
      return true;
    } catch (error) {
      const { status, message } = refusalOf(error);
      if (status === 500) logFailure(logger, error, 'A WebSocket failed');
      else logger.info({ status }, 'A WebSocket was refused');
      wire.close(status === 401 ? CloseCode.Forbidden : TRY_AGAIN_LATER, message);
      return false;
    }
  }

  private async prepare(payload: SubscribePayload): Promise<ExecutionArgs | readonly GraphQLError[]> {
    const { gate, graphql, request } = this.parts;
    const operation = { over: new AbortController(), isSubscription: false };
    const closed = operation.over.signal;
    const log = new RequestLog(gate.service, request);
    const { logger } = log;
    let status = 200;
    log.route = 'websocket-operation';
    closed.addEventListener('abort', () => log.end(status));
    this.operations.set(payload, operation);
    try {
      if (gate.drain.begun.aborted) throw stopping();
      const caller = await gate.admit(request, this.secret);
      log.caller = caller;
      const context = gate.contextOf(request, { caller, logger, closed, transport: 'websocket' });
      const { schema, parse, validate, contextFactory, execute, subscribe } = graphql.getEnveloped(context);
      const { query, operationName, variables: variableValues } = payload;
      const document = parse(query);
      const errors = validate(schema, document);
      if (errors.length > 0) return errors;
      operation.isSubscription = getOperationAST(document, operationName)?.operation === 'subscription';
      if (operation.isSubscription) log.route = SUBSCRIPTION_ROUTE;
      this.leaveIfDraining();
      const rootValue = { run: operation.isSubscription ? subscribe : execute };
      return { schema, document, operationName, variableValues, rootValue, contextValue: await contextFactory() };
    } catch (error) {
      const masked = maskError(error, logger);
      status = masked === error ? 400 : refusalOf(error).status;
      return [masked];
    }
  }

  private finish(payload: SubscribePayload): void {
    this.operations.get(payload)?.over.abort();
    this.operations.delete(payload);
    this.leaveIfDraining();
  }

  /** Subscriptions get no `complete`, so that their clients take them to another replica. */
  private leaveIfDraining(): void {
    if (!this.parts.gate.drain.begun.aborted || this.wire.closed.aborted) return;
    if ([...this.operations.values()].some(({ isSubscription }) => !isSubscription)) return;
    // After the `complete` of the query or mutation that has just ended.
    setImmediate(() => this.wire.close(GOING_AWAY, stopping().message));
  }
}
