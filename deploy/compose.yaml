# The three secrets come from the environment, or from a file .env beside this one. See docs/operations.md.
name: viewsmith

x-viewsmith: &viewsmith
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  environment:
    DATABASE_URL: postgres://viewsmith:${POSTGRES_PASSWORD:?}@postgres:5432/viewsmith
    VIEWSMITH_ADMIN_TOKEN: ${VIEWSMITH_ADMIN_TOKEN:?}
    VIEWSMITH_SECRET_KEYS: ${VIEWSMITH_SECRET_KEYS:?}
    VIEWSMITH_ALLOWED_SOURCES: ${VIEWSMITH_ALLOWED_SOURCES:-}
    VIEWSMITH_ALLOWED_ORIGINS: ${VIEWSMITH_ALLOWED_ORIGINS:-}
    VIEWSMITH_PUBLIC_URL: ${VIEWSMITH_PUBLIC_URL:-}
  depends_on:
    postgres:
      condition: service_healthy
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  read_only: true
  # On disk, since a build spools an endpoint's rows there.
  volumes: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  postgres:
    image: postgres:18
    command: [postgres, -c, max_connections=200, -c, shared_buffers=512MB]
    environment:
      POSTGRES_USER: viewsmith
      POSTGRES_DB: viewsmith
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    healthcheck:
      # Over TCP, since the server that sets up a new database listens on its socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=viewsmith]
      interval: 2s
      retries: 30
    restart: unless-stopped
    # Parallel hash joins need more than a container's 64 MB.
    shm_size: 1gb
    volumes: ["postgres:/var/lib/postgresql"]

  api:
    <<: *viewsmith
    command: [serve, --no-worker, --host, 0.0.0.0, --port, "4000"]
    # For a proxy on this machine that adds TLS.
    ports: ["127.0.0.1:4000:4000"]

  worker:
    <<: *viewsmith
    command: [worker, --host, 0.0.0.0, --port, "4000"]

volumes:
  postgres:
