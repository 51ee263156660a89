# The full image has the compiler that the optional native addons may need.
FROM node:24-trixie AS build
WORKDIR /app
COPY . .
# `npm ci` also builds dist/.
RUN npm ci && npm prune --omit=dev --ignore-scripts
# For --xsd-engine libxmljs2.
RUN npm install --omit=dev --save-prod libxmljs2@0.37.0

FROM node:24-trixie-slim
ENV NODE_ENV=production MOCKWRIGHT_HOST=0.0.0.0
COPY --from=build /app/package.json /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
COPY --from=build /app/schemas /app/schemas
# The working folder is what --root defaults to. Mount your own files over these examples.
COPY --from=build --chown=node:node /app/mocks /data/mocks
COPY --from=build --chown=node:node /app/schemas /data/schemas
RUN chown node:node /data
WORKDIR /data
# The image's `node` user, by number so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 8080 9999
HEALTHCHECK --interval=10s --timeout=3s --start-period=10s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.MOCKWRIGHT_CONTROL_PORT || 9999}/health`).then((r) => process.exit(r.ok ? 0 : 1), () => process.exit(1))"]
ENTRYPOINT ["node", "/app/dist/cli.js"]
CMD ["mocks"]
