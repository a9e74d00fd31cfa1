ARG BASE=debian:bookworm-slim

FROM ${BASE} AS playground
RUN apt-get update \
 && apt-get install --yes --no-install-recommends ca-certificates nodejs npm
COPY client /src/client
# For building behind a mirror of the npm registry.
ARG NPM_CONFIG_REGISTRY
ARG NODE_EXTRA_CA_CERTS
RUN /src/client/playground/build

FROM ${BASE} AS programs
WORKDIR /src
COPY dev ./
RUN ./dev setup
COPY CMakeLists.txt LICENSE ./
COPY cmake cmake
COPY proto proto
COPY router router
COPY pool pool
COPY wire wire
COPY server server
COPY client client
ARG CMAKE_BUILD_PARALLEL_LEVEL
RUN cmake -B build -G Ninja -DELBOW_TESTS=OFF && cmake --build build --target package

FROM ${BASE}
# The package names the shared libraries that the programs need.
COPY --from=programs /src/build/packages/elbow_*.deb /tmp/
RUN apt-get update \
 && apt-get install --yes --no-install-recommends /tmp/elbow_*.deb \
 && apt-get clean \
 && rm -rf /var/lib/apt/lists/* /tmp/*.deb
COPY --from=playground /src/client/playground/dist /usr/share/elbow/playground
COPY deploy/healthcheck /usr/local/bin/elbow-healthcheck
ENV ELBOW_LISTEN=0.0.0.0:50051 \
    ELBOW_HTTP=0.0.0.0:8080 \
    ELBOW_STATIC_DIR=/usr/share/elbow/playground
USER 65532:65532
EXPOSE 50051 8080
HEALTHCHECK --interval=10s --timeout=3s CMD ["elbow-healthcheck"]
ENTRYPOINT ["elbow-server"]
