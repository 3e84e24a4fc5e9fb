# Settings come from a file named .env beside this one. See docs/running.md.
x-alertplan: &alertplan
  build: .
  restart: unless-stopped
  stop_grace_period: 30s
  env_file: .env
  environment:
    ALERTPLAN_BASE_URL: ${ALERTPLAN_BASE_URL:?set it in .env to the address that people open}
    DATABASE_URL: postgres://alertplan:${POSTGRES_PASSWORD}@database:5432/alertplan
    REDIS_URL: redis://broker:6379/0
  volumes:
    - data:/data # the generated secret key, which all three must share

services:
  web:
    <<: *alertplan
    command: [alertplan, serve, --host, 0.0.0.0, --port, "8000"]
    ports:
      - 127.0.0.1:8000:8000 # for a reverse proxy that adds HTTPS
    depends_on:
      database: { condition: service_healthy }
      broker: { condition: service_started }
    healthcheck:
      # Any answer means that the database is migrated. /healthz is 503 until the worker starts.
      test:
        - CMD
        - python
        - -c
        - import http.client as h; c = h.HTTPConnection("127.0.0.1", 8000); c.request("GET", "/healthz"); c.getresponse()
      interval: 10s
      timeout: 5s
      start_period: 2m

  worker:
    <<: *alertplan
    command: [celery, --app, alertplan, worker]
    depends_on:
      web: { condition: service_healthy }

  beat:
    <<: *alertplan
    command: [celery, --app, alertplan, beat]
    depends_on:
      web: { condition: service_healthy }

  database:
    image: postgres:15
    restart: unless-stopped
    # Each busy thread holds a connection: up to 32 for each web and about 80 for each worker.
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: alertplan
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env to letters and digits}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, alertplan]
      interval: 5s
      start_period: 1m

  broker:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""] # it carries only wake-ups

volumes:
  data:
  database:
