# Three silos and their database on one Docker host. See docs/operations.md.
name: satcluster

x-silo: &silo
  image: satcluster
  pull_policy: never
  restart: unless-stopped
  stop_grace_period: 45s
  environment:
    SATCLUSTER_TOKEN: ${SATCLUSTER_TOKEN:?set it to a long random text}
    SATCLUSTER_POSTGRES: Host=postgres;Database=satcluster;Username=satcluster
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it to a long random text}
  entrypoint:
    - satcluster
    - serve
    - --urls=https://0.0.0.0:8080
    - --certs=/certs
    - --workers=${WORKERS:-2}
    - --memory=${MEMORY_MB:-2048}
  volumes:
    - certs:/certs:ro
  depends_on:
    postgres:
      condition: service_healthy
    certs:
      condition: service_completed_successfully

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    command: [-c, max_wal_size=4GB]
    environment:
      POSTGRES_USER: satcluster
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to a long random text}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that sets a new database up listens only on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=satcluster]
      interval: 2s
      retries: 30

  # Builds the image, and makes or renews the certificates.
  certs:
    image: satcluster
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    command: [certs, /certs]
    volumes:
      - certs:/certs

  silo1:
    <<: *silo
    command: [--advertise=silo1]
    ports: ["127.0.0.1:8080:8080"]
  silo2:
    <<: *silo
    command: [--advertise=silo2]
    ports: ["127.0.0.1:8081:8080"]
  silo3:
    <<: *silo
    command: [--advertise=silo3]
    ports: ["127.0.0.1:8082:8080"]

volumes:
  certs:
  database:
