// An application written against the released client. types.test.ts compiles it beside the queries' generated types.
import {
  type Answer,
  type AnswerOptions,
  type ConnectionState,
  type ConnectOptions,
  connect,
  InputError,
  type InputErrorCode,
  type LiveViewSet,
  type NewVersion,
  openViewSet,
  type ParametersOf,
  type QueryDescription,
  type QueryName,
  type QueryParameters,
  type Row,
  type RowOf,
  type SnapshotSource,
  type Status,
  SyncError,
  type SyncErrorCode,
  type ViewSet,
} from 'viewsmith/client';
import type { Queries } from './queries.js';

const options: ConnectOptions = {
  url: new URL('http://127.0.0.1:4000/graphql'),
  viewSet: 'files',
  token: 'secret',
  copyDir: 'copies',
  copyIntervalSeconds: 1,
  copyWaitSeconds: 1,
  downloadFrom: 'http://127.0.0.1:8080',
  timeoutSeconds: 1,
  startAttempts: 1,
  silenceSeconds: 1,
  maxRetrySeconds: 1,
  signal: AbortSignal.abort(),
  onError: (error) => error.code satisfies SyncErrorCode,
};
const live: LiveViewSet<Queries> = await connect<Queries>(options);
live.on('version', (news: NewVersion) => news satisfies { version: string; via: string; bytes: number })();
live.on('error', (error: SyncError) => error.retryAfterSeconds satisfies number | undefined)();
const status: Status = live.status();
status satisfies { state: ConnectionState; version: string; builtAt: string | null; buildError: string | null };
status satisfies { ageSeconds: number | null; staleSeconds: number };
status.lastError satisfies { code: SyncErrorCode; message: string; at: string } | null;

const sources: SnapshotSource[] = ['a.views', new URL('file:///a.views'), new Uint8Array(), new ArrayBuffer(0)];
const views: ViewSet<Queries> = await openViewSet<Queries>(sources[0]);
views satisfies { name: string; version: string; stamp?: string; builtAt?: string; queries: readonly string[] };
const [{ who }] = views.select('artists');
const parameters: ParametersOf<Queries['worksBy']> = { who };
const [work]: RowOf<Queries['worksBy']>[] = views.select('worksBy', parameters);
work satisfies { title: { value: string }; year?: { value: string } };
views.ask('hasTitle', { work: '<urn:dawn>', title: work.title }) satisfies boolean;
views.construct('about', { thing: who })[0].subject.equals(views.construct('credits')[0].object);
const answer: Answer = views.answer('worksBy', { parameters, maxRows: 5 });
answer satisfies { form: string; variables: string[]; rows: (string | null)[][] };
'anyPainter' satisfies QueryName<Queries, 'ASK'>;
({ form: 'ASK', parameters: 'a', columns: 'b', optionalColumns: 'c' }) satisfies QueryDescription;
views.close() satisfies Promise<void>;

const untyped: ViewSet = await connect({ url: '/graphql', viewSet: 'files' });
const anyParameters: QueryParameters = { a: who, b: '"b"' };
untyped.select('any', anyParameters) satisfies Row[];
untyped.answer('any', { parameters: anyParameters, maxRows: 5 } satisfies AnswerOptions);
new InputError('SYNTAX', 'Wrong.', { line: 1, column: 2 }) satisfies Error & { code: InputErrorCode };
new SyncError('TIMEOUT', 'Late.', { retryAfterSeconds: 1 }) satisfies Error;

// If the types decayed to `any`, everything above would compile. These lines would then fail.
// @ts-expect-error There is no such query.
views.select('sculptors');
// @ts-expect-error The parameter is missing.
views.select('worksBy');
// @ts-expect-error The column may be unbound.
work.year.value;
// @ts-expect-error The query is no ASK.
views.ask('artists');
