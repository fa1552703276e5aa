export const FRESHNESS = `
ALTER TABLE view_set_versions RENAME sha256 TO stamp; -- so that the URLs of existing snapshots stay
ALTER TABLE view_set_versions
  ALTER snapshot_bytes DROP NOT NULL, -- null, like views, while it has no snapshot file
  ALTER views DROP NOT NULL,
  ADD gzip_bytes bigint,
  ADD changes bytea, -- from the version before
  ADD count_ceiling float8, -- no row's count is higher; null where the file holds no stamp, and so takes no changes
  ADD UNIQUE (view_set_id, stamp);
CREATE INDEX ON view_set_versions (view_set_id, version) WHERE snapshot_bytes IS NOT NULL;

ALTER TABLE snapshot_chunks
  ADD encoding text NOT NULL DEFAULT 'identity',
  DROP CONSTRAINT snapshot_chunks_pkey,
  ADD PRIMARY KEY (view_set_id, version, encoding, start);

ALTER TABLE sources ADD log_position bigint NOT NULL DEFAULT 0; -- of its last entry in the change log

CREATE TABLE change_log (
  source_id bigint NOT NULL REFERENCES sources ON DELETE CASCADE,
  position bigint NOT NULL,
  triples integer NOT NULL, -- how many the change lists
  change json, -- null if it was too large to list
  PRIMARY KEY (source_id, position)
);

ALTER TABLE view_sets
  ADD source_id bigint REFERENCES sources, -- of the version in service
  ADD log_position bigint NOT NULL DEFAULT 0, -- up to which that version reflects the source's change log
  ADD rebuild_position bigint NOT NULL DEFAULT 0, -- up to which the log has been left to a build
  ADD refreshed_at timestamptz,
  ADD refresh_seconds integer,
  ADD next_refresh_at timestamptz;
CREATE INDEX ON view_sets (source_id);
UPDATE view_sets SET source_id = r.source_id, refreshed_at = v.created_at
FROM view_set_versions v JOIN recommendations r ON r.id = v.recommendation_id
WHERE v.view_set_id = view_sets.id AND v.version = view_sets.version;
`;
