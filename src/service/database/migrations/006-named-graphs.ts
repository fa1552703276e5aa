export const NAMED_GRAPHS = `
-- No row is rewritten: every stored triple is one of the default graph, which a null in the new column says.
DO $$
DECLARE store text;
BEGIN
  FOR store IN SELECT id FROM sources WHERE settings->>'kind' = 'HOSTED' LOOP
    EXECUTE format('ALTER TABLE IF EXISTS hosted.%I ADD IF NOT EXISTS borrowed boolean', 'triples_' || store);
    EXECUTE format(
      'CREATE TABLE IF NOT EXISTS hosted.%I (s integer NOT NULL, p integer NOT NULL, o integer NOT NULL, g integer NOT NULL)',
      'quads_' || store);
  END LOOP;
END $$;
`;
