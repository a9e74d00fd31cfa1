# docker compose -f deploy/compose.yaml up --build
# gRPC is then on 127.0.0.1:50051, and the playground on http://127.0.0.1:8080/.
services:
  elbow:
    build: ..
    image: elbow:0.1.0
    restart: unless-stopped
    read_only: true
    cap_drop: [ALL]
    environment:
      # The memory that a replica needs grows with its threads, by default one for each of the host's CPUs.
      ELBOW_THREADS: 2
      # Long enough for the proxy's health check to notice.
      ELBOW_DRAIN_DELAY: 2s
    stop_grace_period: 30s
    deploy:
      replicas: 3
      resources:
        limits:
          memory: 4G

  proxy:
    image: haproxy:2.6
    restart: unless-stopped
    depends_on: [elbow]
    environment:
      ELBOW_REPLICAS: elbow
    volumes:
      - ./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro
    # Loopback only, since nothing here asks for a token or uses TLS.
    ports:
      - 127.0.0.1:50051:50051
      - 127.0.0.1:8080:8080
