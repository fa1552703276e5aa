export const FAIR_JOBS = `
UPDATE graphile_worker._private_jobs SET flags = jsonb_build_object('team:' || (payload->>'teamId'), true);

ALTER TABLE view_sets ADD row_ceiling float8 NOT NULL DEFAULT 0; -- the version in service has no more rows
-- A row takes at least a byte of the changes that add it.
UPDATE view_sets SET row_ceiling =
  (SELECT coalesce(sum((view->>'rows')::float8), 0) FROM json_array_elements(file.views) view) +
  (SELECT coalesce(sum(length(changes)), 0) FROM view_set_versions v
   WHERE v.view_set_id = file.view_set_id AND v.version > file.version)
FROM (SELECT DISTINCT ON (view_set_id) view_set_id, version, views FROM view_set_versions
      WHERE views IS NOT NULL ORDER BY view_set_id, version DESC) file
WHERE file.view_set_id = view_sets.id;
`;
