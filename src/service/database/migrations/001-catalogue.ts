export const CATALOGUE = `
CREATE SCHEMA hosted;

CREATE TABLE teams (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  name text NOT NULL UNIQUE,
  created_at timestamptz NOT NULL DEFAULT now()
);
INSERT INTO teams (name) VALUES ('local');

-- Foreign keys include the team, so that no row can refer to another team's.
-- Documents are json, which unlike jsonb can hold U+0000 and keeps numbers as written.

CREATE TABLE sources (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  team_id bigint NOT NULL REFERENCES teams,
  name text NOT NULL,
  settings json NOT NULL,
  secrets bytea,
  warnings json NOT NULL,
  triples bigint, -- of a hosted source
  generation bigint NOT NULL DEFAULT 0, -- grows whenever its counts are dropped
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  UNIQUE (team_id, id)
);
CREATE SEQUENCE uploads;

CREATE TABLE kept_counts (
  source_id bigint NOT NULL REFERENCES sources ON DELETE CASCADE,
  generation bigint NOT NULL,
  key text COLLATE "C" NOT NULL,
  count json NOT NULL,
  PRIMARY KEY (source_id, generation, key)
);

CREATE TABLE schemas (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  team_id bigint NOT NULL REFERENCES teams,
  name text NOT NULL,
  schema json NOT NULL,
  warnings json NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  UNIQUE (team_id, id)
);

CREATE TABLE workloads (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  team_id bigint NOT NULL REFERENCES teams,
  name text NOT NULL,
  queries json NOT NULL,
  skipped json NOT NULL,
  logs json NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  UNIQUE (team_id, id)
);

CREATE TABLE searches (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  team_id bigint NOT NULL REFERENCES teams,
  source_id bigint NOT NULL,
  workload_id bigint NOT NULL,
  schema_id bigint,
  start_from_id bigint,
  queries json NOT NULL,
  schema json NOT NULL,
  settings json NOT NULL,
  status text NOT NULL DEFAULT 'QUEUED',
  phase text NOT NULL DEFAULT 'QUEUED',
  statistics json,
  progress json,
  stop_reason text,
  error text,
  recommendation_id bigint,
  cancel_requested boolean NOT NULL DEFAULT false,
  attempt integer NOT NULL DEFAULT 0,
  revision bigint NOT NULL DEFAULT 0,
  created_at timestamptz NOT NULL DEFAULT now(),
  started_at timestamptz,
  finished_at timestamptz,
  UNIQUE (team_id, id),
  FOREIGN KEY (team_id, source_id) REFERENCES sources (team_id, id),
  FOREIGN KEY (team_id, workload_id) REFERENCES workloads (team_id, id),
  FOREIGN KEY (team_id, schema_id) REFERENCES schemas (team_id, id)
);

CREATE TABLE recommendations (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  team_id bigint NOT NULL REFERENCES teams,
  search_id bigint NOT NULL UNIQUE,
  source_id bigint NOT NULL,
  queries json NOT NULL,
  schema json NOT NULL,
  settings json NOT NULL,
  recommendation json NOT NULL,
  explanation json, -- worked out on request
  created_at timestamptz NOT NULL DEFAULT now(),
  UNIQUE (team_id, id),
  FOREIGN KEY (team_id, search_id) REFERENCES searches (team_id, id),
  FOREIGN KEY (team_id, source_id) REFERENCES sources (team_id, id)
);
ALTER TABLE searches ADD FOREIGN KEY (team_id, start_from_id) REFERENCES recommendations (team_id, id);
ALTER TABLE searches ADD FOREIGN KEY (team_id, recommendation_id) REFERENCES recommendations (team_id, id);

CREATE TABLE view_sets (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  team_id bigint NOT NULL REFERENCES teams,
  name text NOT NULL,
  recommendation_id bigint NOT NULL, -- the one last asked for
  status text NOT NULL DEFAULT 'BUILDING',
  error text,
  version bigint, -- the one in service
  requests bigint NOT NULL DEFAULT 1, -- how often a build has been asked for
  attempt integer NOT NULL DEFAULT 0,
  revision bigint NOT NULL DEFAULT 0,
  created_at timestamptz NOT NULL DEFAULT now(),
  UNIQUE (team_id, id),
  UNIQUE (team_id, name),
  FOREIGN KEY (team_id, recommendation_id) REFERENCES recommendations (team_id, id)
);

CREATE TABLE view_set_versions (
  team_id bigint NOT NULL,
  view_set_id bigint NOT NULL,
  version bigint NOT NULL,
  recommendation_id bigint NOT NULL,
  snapshot_bytes bigint NOT NULL,
  sha256 text NOT NULL,
  views json NOT NULL,
  warnings json NOT NULL,
  requests integer, -- sent to an endpoint
  build_seconds float8 NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (view_set_id, version),
  FOREIGN KEY (team_id, view_set_id) REFERENCES view_sets (team_id, id) ON DELETE CASCADE,
  FOREIGN KEY (team_id, recommendation_id) REFERENCES recommendations (team_id, id)
);

CREATE TABLE snapshot_chunks (
  team_id bigint NOT NULL,
  view_set_id bigint NOT NULL,
  version bigint NOT NULL,
  start bigint NOT NULL,
  bytes bytea NOT NULL,
  PRIMARY KEY (view_set_id, version, start),
  FOREIGN KEY (view_set_id, version) REFERENCES view_set_versions ON DELETE CASCADE
);

CREATE TABLE heartbeats (
  job_id bigint PRIMARY KEY,
  seen_at timestamptz NOT NULL
);

-- A trigger, so that no writer can forget to tell the subscribers.
CREATE FUNCTION announce_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW.revision := OLD.revision + 1;
  PERFORM pg_notify('viewsmith_changes', TG_TABLE_NAME || ':' || NEW.id);
  RETURN NEW;
END $$;

CREATE TRIGGER announce BEFORE UPDATE ON searches FOR EACH ROW EXECUTE FUNCTION announce_change();
CREATE TRIGGER announce BEFORE UPDATE OF status, error, version ON view_sets
  FOR EACH ROW EXECUTE FUNCTION announce_change();
`;
