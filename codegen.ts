import type { CodegenConfig } from '@graphql-codegen/cli';
import { preset } from '@graphql-codegen/client-preset';

/** The operations live in .graphql files, so the preset's tag function would only repeat them. */
const typedDocumentsOnly: typeof preset = {
  ...preset,
  buildGeneratesSection: async (options) =>
    (await preset.buildGeneratesSection(options)).filter(({ filename }) => filename.endsWith('graphql.ts')),
};

function typed(documents: string): CodegenConfig['generates'][string] {
  return {
    documents,
    preset: typedDocumentsOnly,
    presetConfig: { fragmentMasking: false },
    config: {
      documentMode: 'string',
      enumsAsTypes: true,
      useTypeImports: true,
      skipTypename: true,
      scalars: { BigInt: 'string', DateTime: 'string', Term: 'string' },
    },
  };
}

const config: CodegenConfig = {
  schema: 'schema/schema.graphql',
  generates: {
    'src/cli/generated/': typed('schema/operations/*.graphql'),
    'src/console/generated/': typed('schema/console-operations/*.graphql'),
    'src/client/generated/': typed('schema/client-operations/*.graphql'),
  },
};

export default config;
