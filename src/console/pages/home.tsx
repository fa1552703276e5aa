import { Button, Paper, SimpleGrid, Stack, Text, ThemeIcon, Title } from '@mantine/core';
import { ArrowRight, Boxes, Telescope, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, Navigate } from 'react-router';
import { useApi } from '../api/use-api.js';
import { useCanWrite } from '../api/viewer.js';
import { HomeDocument } from '../generated/graphql.js';
import { Page } from '../parts/page.js';
import { pathOf } from '../paths.js';

const STEPS = [
  [
    Upload,
    'Bring your files',
    'Drop RDF data, an RDFS schema if you have one, and the SPARQL queries that your application runs.',
  ],
  [
    Telescope,
    'Read the recommendation',
    'A search finds the few small tables, called views, from which all of those queries can be answered.',
  ],
  [Boxes, 'Publish and ask', 'Your app servers load the views and answer in their own process, inferences included.'],
] as const;

/** Opens on the latest search. With none, it says how to start. */
export default function Home(): ReactNode {
  const [latest] = useApi(HomeDocument, {}).searches.nodes;
  const canWrite = useCanWrite();
  if (latest) return <Navigate to={pathOf('searches', latest)} replace />;
  return (
    <Page
      title="Welcome to Viewsmith"
      about="Answer your SPARQL queries from a few small tables, without a trip to the store."
    >
      <SimpleGrid cols={{ base: 1, md: 3 }}>
        {STEPS.map(([Icon, title, text], at) => (
          <Paper key={title} p="lg">
            <Stack gap="xs">
              <ThemeIcon variant="light" size={40} radius="xl">
                <Icon size={19} />
              </ThemeIcon>
              <Title order={2}>{`${at + 1}. ${title}`}</Title>
              <Text size="sm" c="dimmed">
                {text}
              </Text>
            </Stack>
          </Paper>
        ))}
      </SimpleGrid>
      {canWrite ? (
        <Button component={Link} to="/new" size="md" w="fit-content" rightSection={<ArrowRight size={17} />}>
          Start with your files
        </Button>
      ) : (
        <Text c="dimmed">
          Your token can only read. Searches appear here once a writer of your team has started one.
        </Text>
      )}
    </Page>
  );
}
