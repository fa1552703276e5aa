import { expect, test } from 'vitest';
import { readQueryHeader } from '../../src/query/workload-file.js';

test.each([
  ['SELECT * {}', {}],
  ['#+ weight: 20\n#+ parameters: painter\nSELECT * {}', { weight: 20, parameters: ['painter'] }],
  [
    '\uFEFF# Note\r\n\r\n #+Weight : .5 # rare\r\n#+ parameters: ?a, $b é\r\n',
    { weight: 0.5, parameters: ['a', 'b', 'é'] },
  ],
  ['#+++++\nPREFIX : <urn:>\n#+ weight: 1e3\nSELECT * {}', { weight: 1000 }],
  ['SELECT * { ?s ?p """\n#+ weight: 2\n""" }', {}],
])('%j', (text, header) => {
  expect(readQueryHeader(text)).toEqual(header);
});

test.each([
  ...['', '0', '-1', '1,5', '0x10', '1e999', 'often'].map((value) => [`#+ weight: ${value}`, 'a number above zero']),
  ['#+ weight 20', "Expected '#+ name: value'"],
  ['#+ wieght: 20', "Unknown setting 'wieght'"],
  ['#+ parameters: a-b', "'a-b' is no variable name"],
  ['#+ parameters: a ?a', 'listed twice'],
])('%j is refused with its line', (comment, cause) => {
  const error = expect.objectContaining({ message: expect.stringContaining(cause), place: { line: 2 } });
  expect(() => readQueryHeader(`# Note\n${comment}\nSELECT * {}`)).toThrow(error);
});

test('a setting given twice is refused', () => {
  expect(() => readQueryHeader('#+ weight: 1\n#+ weight: 2')).toThrow('set twice');
});
