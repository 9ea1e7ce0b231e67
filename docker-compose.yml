# Incipit as separate services on one Docker host. docs/deploy.md explains it.
#   (umask 077 && deploy/secrets > .env) && docker compose up -d --build

x-service: &service
  image: incipit:0.1.0
  build:
    context: .
    dockerfile: deploy/Dockerfile
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on: [postgres, rabbitmq, store]

x-settings: &settings
  INCIPIT_DATABASE: Host=postgres;Database=incipit;Username=incipit;Password=${POSTGRES_PASSWORD:?run deploy/secrets}
  INCIPIT_SERVICE_KEY: ${INCIPIT_SERVICE_KEY:?run deploy/secrets}
  INCIPIT_ARCHIVE_URL: http://archive:8081
  OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}

x-worker-settings: &worker-settings
  <<: *settings
  INCIPIT_BROKER: amqp://incipit:${RABBITMQ_PASSWORD:?run deploy/secrets}@rabbitmq
  INCIPIT_STORE_URL: http://store:9000
  INCIPIT_STORE_PUBLIC_URL: ${INCIPIT_STORE_PUBLIC_URL:-}
  INCIPIT_AUDIT_DAYS: ${INCIPIT_AUDIT_DAYS:-}
  INCIPIT_STORE_ACCESS_KEY: incipit
  INCIPIT_STORE_SECRET_KEY: ${STORE_PASSWORD:?run deploy/secrets}

services:
  gateway:
    <<: *service
    command: [Incipit.Gateway]
    # Put a proxy with TLS in front: browsers give a microphone only to https and localhost.
    ports: ["127.0.0.1:8080:8080", "127.0.0.1:8081:8081"]
    environment:
      <<: *settings
      INCIPIT_FEATURES_URL: http://features:8081
      INCIPIT_MELODY_URL: http://melody:8081
      INCIPIT_RECOMMENDATION_URL: http://recommendation:8081
      INCIPIT_RHYTHM_URL: http://rhythm:8081
      INCIPIT_SCORES_URL: http://scores:8081
      INCIPIT_SEARCH_URL: http://search:8081
      INCIPIT_STUDIO_URL: http://studio:8081
      INCIPIT_ADMIN_KEY: ${INCIPIT_ADMIN_KEY:-}
      INCIPIT_PUBLIC_URL: ${INCIPIT_PUBLIC_URL:-}
      INCIPIT_NAME: ${INCIPIT_NAME:-}
      INCIPIT_CONTACT_EMAIL: ${INCIPIT_CONTACT_EMAIL:-}
      INCIPIT_CORS_ORIGINS: ${INCIPIT_CORS_ORIGINS:-}
      INCIPIT_RATE_LIMIT: ${INCIPIT_RATE_LIMIT:-}
      INCIPIT_TRUSTED_PROXIES: ${INCIPIT_TRUSTED_PROXIES:-}
      INCIPIT_OIDC_AUTHORITY: ${INCIPIT_OIDC_AUTHORITY:-}
      INCIPIT_OIDC_AUDIENCE: ${INCIPIT_OIDC_AUDIENCE:-}
      INCIPIT_OIDC_ROLE_CLAIM: ${INCIPIT_OIDC_ROLE_CLAIM:-}

  archive:
    <<: *service
    command: [Incipit.Archive]
    environment: *worker-settings

  features:
    <<: *service
    command: [Incipit.Features]
    environment: *worker-settings

  melody:
    <<: *service
    command: [Incipit.Melody]
    environment: *worker-settings

  recommendation:
    <<: *service
    command: [Incipit.Recommendation]
    environment: *worker-settings

  rhythm:
    <<: *service
    command: [Incipit.Rhythm]
    environment:
      <<: *worker-settings
      INCIPIT_MELODY_URL: http://melody:8081

  scores:
    <<: *service
    command: [Incipit.Scores]
    environment: *worker-settings

  search:
    <<: *service
    command: [Incipit.Search]
    environment: *worker-settings

  studio:
    <<: *service
    command: [Incipit.Studio]
    environment: *worker-settings

  postgres:
    image: postgres:17
    restart: unless-stopped
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: incipit
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run deploy/secrets}
    volumes: ["postgres:/var/lib/postgresql/data"]

  rabbitmq:
    image: rabbitmq:4.1
    restart: unless-stopped
    # Its data is filed under the host name.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: incipit
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?run deploy/secrets}
      # Six hours to acknowledge a message: a worker holds one through a long recording, and through an outage.
      RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: -rabbit consumer_timeout 21600000
    volumes: ["rabbitmq:/var/lib/rabbitmq"]

  store:
    # Any image that takes MinIO's command line. MinIO's own are no longer published.
    image: ${STORE_IMAGE:-pgsty/silo:RELEASE.2026-11-12T00-00-00Z}
    restart: unless-stopped
    command: [server, /data]
    environment:
      MINIO_ROOT_USER: incipit
      MINIO_ROOT_PASSWORD: ${STORE_PASSWORD:?run deploy/secrets}
    volumes: ["store:/data"]

volumes:
  postgres:
  rabbitmq:
  store:
