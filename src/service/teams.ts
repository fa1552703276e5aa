/** The team that owns everything while the service runs without tokens. The first migration creates it. */
export const LOCAL_TEAM_ID = '1';
