// Answers every request with an empty result: the most that any Node server could reach with the same caller.
import { createServer } from 'node:http';

const BODY = '{"head":{"vars":[]},"results":{"bindings":[]}}';
const server = createServer((_, response) => response.end(BODY)).listen(0, '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${server.address().port}/sparql`),
);
