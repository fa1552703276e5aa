import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const ROOT = join(import.meta.dirname, '..');
const DOCS = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const PAGES = ['README.md', ...DOCS];

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const exists = (path) => existsSync(join(ROOT, path));
const proseOf = (page) => read(page).replace(/^```[\s\S]*?^```/gm, '');
const captures = (text, pattern) => [...text.matchAll(pattern)].map(([, captured]) => captured);

/** As GitHub makes them. */
function anchorsOf(page) {
  const headings = captures(proseOf(page), /^#+ (.+)/gm);
  const slugs = headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, at) => {
    const earlier = slugs.slice(0, at).filter((other) => other === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}

const linksOf = (page) => captures(proseOf(page).replace(/`[^`\n]+`/g, ''), /\]\((?!https?:)([^)]+)\)/g);

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split('#');
  const target = path === '' ? page : join(dirname(page), path);
  return exists(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

function faults(mentionsOf, isSound) {
  const mentions = PAGES.flatMap((page) => mentionsOf(page).map((mention) => [page, mention]));
  expect(mentions).not.toEqual([]);
  return mentions.filter(([page, mention]) => !isSound(page, mention)).map((fault) => fault.join(': '));
}

test('every relative link leads to a file and a heading', () => {
  expect(faults(linksOf, leadsSomewhere)).toEqual([]);
});

test('every path into the repository exists', () => {
  const pathsOf = (page) => captures(read(page), /(?<![\w/.-])((?:src|test|schema|scripts|example)\/[\w./-]*[\w/])/g);
  expect(faults(pathsOf, (_page, path) => exists(path))).toEqual([]);
});

test('the scripts that the pages name are those of package.json', () => {
  const scripts = Object.keys(JSON.parse(read('package.json')).scripts);
  const scriptsOf = (page) => captures(read(page), /npm\s+run\s+([\w:-]+)/g);
  expect(faults(scriptsOf, (_page, script) => scripts.includes(script))).toEqual([]);
  const calledByNpm = ['start', 'test', 'prepare', 'prepack'];
  const named = [...calledByNpm, ...PAGES.flatMap(scriptsOf)];
  expect(scripts.filter((script) => !named.includes(script))).toEqual([]);
});

test('the README links to every page', () => {
  expect(DOCS.filter((page) => !linksOf('README.md').includes(page))).toEqual([]);
});
