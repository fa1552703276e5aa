import { StreamLanguage } from '@codemirror/language';
import { typescript } from '@codemirror/legacy-modes/mode/javascript';
import { shell } from '@codemirror/legacy-modes/mode/shell';
import { sparql } from '@codemirror/legacy-modes/mode/sparql';
import { standardSQL } from '@codemirror/legacy-modes/mode/sql';
import { turtle } from '@codemirror/legacy-modes/mode/turtle';

export const LANGUAGES = {
  sparql: StreamLanguage.define(sparql),
  turtle: StreamLanguage.define(turtle),
  sql: StreamLanguage.define(standardSQL),
  typescript: StreamLanguage.define(typescript),
  shell: StreamLanguage.define(shell),
};

export type LanguageName = keyof typeof LANGUAGES;
