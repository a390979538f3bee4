# It needs a file .env beside it, and has no default for any secret. See docs/installing.md.
name: ledgerline

x-ledgerline: &ledgerline
  build: .
  restart: unless-stopped
  stop_grace_period: 30s
  environment:
    DATABASE_URL: postgresql://ledgerline:${POSTGRES_PASSWORD:?Set it in .env}@postgres:5432/ledgerline
    REDIS_URL: redis://:${REDIS_PASSWORD:?Set it in .env}@redis:6379
    LEDGERLINE_SECRET_KEY: ${LEDGERLINE_SECRET_KEY:?Set it in .env}
    LEDGERLINE_TRUSTED_PROXIES: ${LEDGERLINE_TRUSTED_PROXIES:-}
    LEDGERLINE_DATA: /data
  volumes:
    - data:/data
    - ${MUSIC_FOLDER:?Set it in .env}:/music:ro
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_healthy }

x-timing: &timing
  interval: 30s
  timeout: 15s
  start_period: 30s
  retries: 3

services:
  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: ledgerline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      <<: *timing
      interval: 5s
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, '5432', --username, ledgerline]

  redis:
    image: redis:7-bookworm
    restart: unless-stopped
    command:
      [redis-server, --port, '6379', --appendonly, 'yes', --requirepass, '${REDIS_PASSWORD:?Set it in .env}']
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set it in .env}
    volumes:
      - redis:/data
    healthcheck:
      <<: *timing
      interval: 5s
      test: [CMD, redis-cli, -e, -p, '6379', ping]

  api:
    <<: *ledgerline
    command: [serve, /music, --no-workers, --host, 0.0.0.0, --port, '4747']
    ports:
      - ${LEDGERLINE_LISTEN:-127.0.0.1:4747}:4747
    healthcheck:
      <<: *timing
      test:
        [CMD, node, -e, "fetch('http://127.0.0.1:4747/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]

  scanner:
    <<: *ledgerline
    command: [worker, scanner]
    healthcheck:
      <<: *timing
      test: [CMD, ledgerline, worker, scanner, --check]

  sheet-sync:
    <<: *ledgerline
    command: [worker, sheet-sync]
    healthcheck:
      <<: *timing
      test: [CMD, ledgerline, worker, sheet-sync, --check]

  transcoder:
    <<: *ledgerline
    command: [worker, transcoder]
    healthcheck:
      <<: *timing
      test: [CMD, ledgerline, worker, transcoder, --check]

volumes:
  data:
  postgres:
  redis:
