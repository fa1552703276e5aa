# From the root of the checkout: docker build -f deploy/Dockerfile -t viewsmith:0.1.0 .
# Debian and not Alpine, since the embedded PostgreSQL needs glibc.
FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY . .
RUN npm run build
RUN npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:22-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json package.json
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/example example
COPY --from=build /app/schema/schema.graphql schema/schema.graphql

# Without DATABASE_URL, the embedded PostgreSQL keeps its data in /data/viewsmith.
RUN install -d -o 1000 -g 1000 /data
ENV NODE_ENV=production XDG_DATA_HOME=/data
# The base image's user "node", as a number so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 4000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:4000/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["node", "/app/dist/cli/main.js"]
CMD ["serve", "--host", "0.0.0.0"]
