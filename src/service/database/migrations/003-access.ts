export const ACCESS = `
CREATE TABLE tokens (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  team_id bigint NOT NULL REFERENCES teams ON DELETE CASCADE,
  role text NOT NULL CHECK (role IN ('READER', 'WRITER')),
  label text,
  hash bytea NOT NULL UNIQUE, -- SHA-256 of the token, which is kept nowhere
  ending text NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  revoked_at timestamptz
);
CREATE INDEX ON tokens (team_id, id);

CREATE FUNCTION announce_revocation() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_notify('viewsmith_changes', 'tokens');
  RETURN NULL;
END $$;

CREATE TRIGGER announce AFTER UPDATE OF revoked_at OR DELETE ON tokens
  FOR EACH ROW EXECUTE FUNCTION announce_revocation();
`;
