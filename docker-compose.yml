# Copy .env.example to .env and fill it in. docs/deployment.md has the rest.

x-jadwal: &jadwal
  build: .
  init: true # reaps solvers and passes signals on
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file: .env
  environment:
    SECRET_KEY: ${SECRET_KEY:?set it in .env}
    ALLOWED_HOSTS: ${ALLOWED_HOSTS:?set it in .env}
    DATABASE_URL: postgres://jadwal@postgres:5432/jadwal
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env} # in the address, a / or a # would end it early
    REDIS_URL: redis://redis:6379/0
    # The port is published on loopback only, and Docker hands its traffic on from a private address.
    JADWAL_TRUSTED_PROXIES: ${JADWAL_TRUSTED_PROXIES:-10.0.0.0/8,172.16.0.0/12,192.168.0.0/16}
  logging: &logging
    driver: json-file
    options: {max-size: 10m, max-file: "5"}

x-after-migrate: &after-migrate
  migrate: {condition: service_completed_successfully}
  redis: {condition: service_healthy}

services:
  migrate:
    <<: *jadwal
    command: [jadwal, manage, migrate, --no-input]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *jadwal
    command: [jadwal, web, --host, 0.0.0.0, --port, "8000"]
    ports: ["127.0.0.1:${WEB_PORT:-8000}:8000"]
    depends_on: *after-migrate
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as u; u.build_opener(u.ProxyHandler({})).open('http://127.0.0.1:8000/healthz')
      interval: 15s
      timeout: 10s
      start_period: 30s

  worker:
    <<: *jadwal
    command: [jadwal, worker]
    volumes: ["cache:/cache"]
    depends_on: *after-migrate
    stop_grace_period: 90s # time for a run of the usual length to finish
    healthcheck:
      test: [CMD, jadwal, worker, --check]
      interval: 60s
      timeout: 30s
      start_period: 60s

  postgres:
    image: postgres:15-bookworm
    user: postgres
    restart: unless-stopped
    environment:
      POSTGRES_USER: jadwal
      POSTGRES_DB: jadwal
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    logging: *logging
    healthcheck:
      # By TCP, because the server that sets up a new database listens only on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, jadwal]
      interval: 5s
      timeout: 5s
      start_period: 60s

  redis:
    image: redis:7-bookworm
    user: redis
    restart: unless-stopped
    # It holds only the ids of waiting runs, which are sent again if it loses them.
    command: [redis-server, --save, ""]
    logging: *logging
    healthcheck:
      test: [CMD, redis-cli, -p, "6379", ping]
      interval: 5s
      timeout: 5s

volumes:
  database:
  cache:
