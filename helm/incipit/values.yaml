image:
  # Build it from deploy/Dockerfile and push it to a registry of yours.
  repository: incipit
  # The chart's appVersion when empty.
  tag: ""
  pullSecrets: []

# A Secret that you make before installing (docs/deploy.md), with the keys
# database, broker, store-access-key, store-secret-key, service-key and, if you like, admin-key.
secretName: incipit

store:
  url: http://minio:9000
  # Where clients reach the store. With it, signed links lead there and not to the gateway.
  publicUrl: ""
  bucket: incipit
  region: us-east-1
  # Days from one audit of the originals to the next; 0 for none.
  auditDays: 30

gateway:
  # How the archive presents itself to OAI-PMH harvesters and IIIF viewers.
  publicUrl: ""
  name: ""
  contactEmail: ""
  corsOrigins: []
  # Requests with audio, a minute, from one address with no key; 0 for no limit.
  rateLimit: 60
  # The networks of your ingress controller. Without them, all visitors share one address and one rate limit.
  trustedProxies: []
  oidc:
    authority: ""
    audience: ""
    roleClaim: roles

# Where to send traces, by OTLP.
otlpEndpoint: ""

# Each shard has services.search.replicas replicas.
searchShards: 1

# What a service has unless its entry below says otherwise.
defaults:
  replicas: 1
  # Recordings that one replica analyses at once.
  workers: 2
  # Holds uploads and decoded audio, so it must fit the largest files that are worked on at once.
  cacheSize: 20Gi
  resources:
    requests: {cpu: 100m, memory: 256Mi}
    limits: {cpu: "2", memory: 1Gi}

services:
  gateway:
    replicas: 2
    cacheSize: 100Mi
  archive:
    replicas: 2
    cacheSize: 40Gi
  features:
    queue: incipit.features.recording-stored
  melody:
    queue: incipit.melody.audio-prepared
  recommendation:
    replicas: 2
    cacheSize: 2Gi
    resources:
      requests: {cpu: 100m, memory: 256Mi}
      limits: {cpu: "2", memory: 2Gi}
  rhythm:
    queue: incipit.rhythm.audio-prepared
  scores:
    queue: incipit.scores.score-stored
  search:
    replicas: 2
    resources:
      requests: {cpu: 500m, memory: 512Mi}
      limits: {cpu: "4", memory: 2Gi}
  studio:
    cacheSize: 4Gi

ingress:
  enabled: false
  className: ""
  host: incipit.example.org
  tlsSecretName: ""
  # Most controllers need to be told to allow large bodies and not to buffer them.
  annotations: {}

# Scales each service that names a queue on that queue's depth. KEDA must be installed.
keda:
  enabled: false
  maxReplicas: 10
  messagesPerReplica: 10
