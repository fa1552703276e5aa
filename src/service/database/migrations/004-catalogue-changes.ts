export const CATALOGUE_CHANGES = `
ALTER TABLE sources ADD revision integer NOT NULL DEFAULT 1; -- of its settings and secrets

-- A deleted one keeps its row for as long as a search refers to it.
ALTER TABLE schemas ADD revision integer NOT NULL DEFAULT 1, ADD deleted_at timestamptz;
ALTER TABLE workloads ADD revision integer NOT NULL DEFAULT 1, ADD deleted_at timestamptz;

ALTER TABLE searches
  ADD name text,
  ADD workload_revision integer NOT NULL DEFAULT 1, -- the ones that it has copied
  ADD schema_revision integer NOT NULL DEFAULT 1,
  DROP CONSTRAINT searches_team_id_start_from_id_fkey,
  ADD FOREIGN KEY (team_id, start_from_id) REFERENCES recommendations (team_id, id) ON DELETE SET NULL (start_from_id);

ALTER TABLE view_sets ADD description text;

-- A version that is out of service needs its file alone.
ALTER TABLE view_set_versions
  ALTER recommendation_id DROP NOT NULL,
  DROP CONSTRAINT view_set_versions_team_id_recommendation_id_fkey,
  ADD FOREIGN KEY (team_id, recommendation_id) REFERENCES recommendations (team_id, id)
    ON DELETE SET NULL (recommendation_id);

CREATE INDEX ON sources (team_id, name);
CREATE INDEX ON schemas (team_id, name);
CREATE INDEX ON workloads (team_id, name);
CREATE INDEX ON searches (source_id, id);
CREATE INDEX ON searches (workload_id, id);
CREATE INDEX ON searches (schema_id, id);
CREATE INDEX ON searches (start_from_id);
CREATE INDEX ON searches (recommendation_id);
CREATE INDEX ON searches (team_id) WHERE phase <> 'DONE';
CREATE INDEX ON recommendations (source_id);
CREATE INDEX ON view_set_versions (recommendation_id);

CREATE FUNCTION announce_deletion() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_notify('viewsmith_changes', TG_TABLE_NAME || ':' || OLD.id);
  RETURN NULL;
END $$;

CREATE TRIGGER announce_deletion AFTER DELETE ON searches FOR EACH ROW EXECUTE FUNCTION announce_deletion();
CREATE TRIGGER announce_deletion AFTER DELETE ON view_sets FOR EACH ROW EXECUTE FUNCTION announce_deletion();

-- Numeric, since products of costs may overflow a float8.
CREATE TABLE progress_points (
  search_id bigint NOT NULL REFERENCES searches ON DELETE CASCADE,
  seconds numeric NOT NULL,
  best_cost numeric NOT NULL,
  lower_bound numeric,
  PRIMARY KEY (search_id, seconds)
);
INSERT INTO progress_points
SELECT id, (progress->>'seconds')::numeric, (progress->>'bestCost')::numeric, (progress->>'lowerBound')::numeric
FROM searches WHERE progress->>'bestCost' IS NOT NULL;

CREATE FUNCTION keep_progress() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF NEW.progress IS NULL THEN -- the search begins again
    DELETE FROM progress_points WHERE search_id = NEW.id;
  ELSIF NEW.progress->>'bestCost' IS NOT NULL AND (NEW.phase = 'DONE'
    OR NEW.progress->>'bestCost' IS DISTINCT FROM OLD.progress->>'bestCost'
    OR NEW.progress->>'lowerBound' IS DISTINCT FROM OLD.progress->>'lowerBound')
  THEN
    DELETE FROM progress_points WHERE search_id = NEW.id AND seconds >= (NEW.progress->>'seconds')::numeric;
    INSERT INTO progress_points VALUES (NEW.id, (NEW.progress->>'seconds')::numeric,
      (NEW.progress->>'bestCost')::numeric, (NEW.progress->>'lowerBound')::numeric);
    -- The first and the last point stay, and the 198 between them whose steps take up most of the chart.
    DELETE FROM progress_points WHERE search_id = NEW.id AND seconds IN (
      SELECT seconds FROM (
        SELECT seconds, (lead(seconds) OVER by_time - seconds) * (abs(best_cost - lag(best_cost) OVER by_time)
          + abs(coalesce(lower_bound, 0) - coalesce(lag(lower_bound) OVER by_time, 0))) AS area
        FROM progress_points WHERE search_id = NEW.id WINDOW by_time AS (ORDER BY seconds)) AS steps
      WHERE area IS NOT NULL ORDER BY area DESC OFFSET 198);
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER keep_progress AFTER UPDATE OF progress ON searches FOR EACH ROW EXECUTE FUNCTION keep_progress();
`;
