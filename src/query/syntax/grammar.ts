import { createToken, LexerBuilder, ParserBuilder } from '@traqula/core';
import { sparql11ParserBuilder } from '@traqula/parser-sparql-1-1';
import { gram, lex, type PatternBind, type SparqlRule } from '@traqula/rules-sparql-1-1';

export class UnexpectedToken extends Error {
  constructor(
    message: string,
    readonly token: { image: string; startOffset: number },
  ) {
    super(message);
  }
}

/** Jena's `LET (?x := 1)`. Unlike BIND it may name a variable that has a value, which it then tests. */
export type Assignment = PatternBind & { readonly isLet?: true };

const LET = createToken({ name: 'Let', pattern: /let/i, label: 'LET' });

/** `:=` is no token, since in `FILTER (:=?x)` it is a name and a sign. */
const bindOrLet: Pick<SparqlRule<'bind', Assignment>, 'name' | 'impl'> = {
  name: 'bind',
  impl: (rules) => (context) => {
    const { ACTION, CONSUME, CONSUME1, OR, SUBRULE1 } = rules;
    const readLet = (): Assignment => {
      const keyword = CONSUME(LET);
      CONSUME1(lex.symbols.LParen);
      const variable = SUBRULE1(gram.var_);
      const colon = CONSUME(lex.terminals.pNameNs);
      CONSUME(lex.symbols.equal);
      const expression = SUBRULE1(gram.expression);
      const close = CONSUME1(lex.symbols.RParen);
      return ACTION(() => {
        if (colon.image !== ':') throw new UnexpectedToken('Expecting --> := <--', colon);
        const { astFactory } = context;
        return {
          ...astFactory.patternBind(expression, variable, astFactory.sourceLocation(keyword, close)),
          isLet: true,
        };
      });
    };
    return OR([{ ALT: (): Assignment => gram.bind.impl(rules)(context) }, { ALT: readLet }]);
  },
};

export type Parser = Pick<ReturnType<typeof sparql11ParserBuilder.build>, 'queryOrUpdate'>;

/** Of SPARQL 1.1 and LET. It throws `UnexpectedToken`. */
export function buildParser(): Parser {
  return ParserBuilder.create(sparql11ParserBuilder)
    .patchRule(bindOrLet)
    .build({
      tokenVocabulary: LexerBuilder.create(lex.sparql11LexerBuilder).add(LET).tokenVocabulary,
      lexerConfig: { positionTracking: 'full' },
      errorHandler: ([{ message, token }]) => {
        throw new UnexpectedToken(message, token);
      },
    });
}
