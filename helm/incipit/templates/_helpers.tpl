{{/* Short enough that the name of any workload fits after it. */}}
{{- define "incipit.name" -}}
{{ .Release.Name | trunc 45 | trimSuffix "-" }}
{{- end }}

{{- define "incipit.image" -}}
{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}
{{- end }}

{{/* Every Deployment, as a YAML mapping from its name to its values: one a service, and for Search one a shard. */}}
{{- define "incipit.workloads" -}}
{{- range $service, $own := .Values.services }}
{{- $values := mergeOverwrite (deepCopy $.Values.defaults) (deepCopy $own) (dict "service" $service) }}
{{- if eq $service "search" }}
{{- range $shard := until (int $.Values.searchShards) }}
search-{{ $shard }}: {{ merge (dict "shard" (toString $shard)) $values | toJson }}
{{- end }}
{{- else }}
{{ $service }}: {{ toJson $values }}
{{- end }}
{{- end }}
{{- end }}

{{/* Takes (list $ workload). */}}
{{- define "incipit.selector" -}}
app.kubernetes.io/name: incipit
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
incipit/workload: {{ last . }}
{{- end }}

{{- define "incipit.pod" -}}
automountServiceAccountToken: false
# Kubernetes would otherwise set INCIPIT_PORT and the like, for Services of that name.
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: 1654
  fsGroup: 1654
  seccompProfile: {type: RuntimeDefault}
{{- with .Values.image.pullSecrets }}
imagePullSecrets: {{ toJson . }}
{{- end }}
{{- end }}

{{- define "incipit.container" -}}
image: {{ include "incipit.image" . | quote }}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
{{- end }}

{{/* Takes (list $ variable key). */}}
{{- define "incipit.secret" -}}
- name: {{ index . 1 }}
  valueFrom:
    secretKeyRef: {name: {{ (first .).Values.secretName | quote }}, key: {{ last . }}, optional: {{ eq (last .) "admin-key" }}}
{{- end }}

{{/* Takes (list $ values of the workload). */}}
{{- define "incipit.env" -}}
{{- $root := first . }}
{{- $own := last . }}
{{- $name := include "incipit.name" $root }}
{{- $plain := dict "OTEL_EXPORTER_OTLP_ENDPOINT" $root.Values.otlpEndpoint "INCIPIT_ARCHIVE_URL" (printf "http://%s-archive:8081" $name) -}}
{{ include "incipit.secret" (list $root "INCIPIT_DATABASE" "database") }}
{{ include "incipit.secret" (list $root "INCIPIT_SERVICE_KEY" "service-key") }}
{{- if eq $own.service "rhythm" }}
{{- $_ := set $plain "INCIPIT_MELODY_URL" (printf "http://%s-melody:8081" $name) }}
{{- end }}
{{- if eq $own.service "gateway" }}
{{ include "incipit.secret" (list $root "INCIPIT_ADMIN_KEY" "admin-key") }}
{{- range $service, $_ := omit $root.Values.services "gateway" }}
{{- $_ := set $plain (printf "INCIPIT_%s_URL" (upper $service)) (printf "http://%s-%s:8081" $name $service) }}
{{- end }}
{{- with $root.Values.gateway }}
{{- $_ := set $plain "INCIPIT_PUBLIC_URL" .publicUrl }}
{{- $_ := set $plain "INCIPIT_NAME" .name }}
{{- $_ := set $plain "INCIPIT_CONTACT_EMAIL" .contactEmail }}
{{- $_ := set $plain "INCIPIT_CORS_ORIGINS" (join "," .corsOrigins) }}
{{- $_ := set $plain "INCIPIT_RATE_LIMIT" (toString (int .rateLimit)) }}
{{- $_ := set $plain "INCIPIT_TRUSTED_PROXIES" (join "," .trustedProxies) }}
{{- $_ := set $plain "INCIPIT_OIDC_AUTHORITY" .oidc.authority }}
{{- $_ := set $plain "INCIPIT_OIDC_AUDIENCE" .oidc.audience }}
{{- $_ := set $plain "INCIPIT_OIDC_ROLE_CLAIM" .oidc.roleClaim }}
{{- end }}
{{- else }}
{{ include "incipit.secret" (list $root "INCIPIT_BROKER" "broker") }}
{{ include "incipit.secret" (list $root "INCIPIT_STORE_ACCESS_KEY" "store-access-key") }}
{{ include "incipit.secret" (list $root "INCIPIT_STORE_SECRET_KEY" "store-secret-key") }}
{{- $_ := set $plain "INCIPIT_STORE_URL" $root.Values.store.url }}
{{- $_ := set $plain "INCIPIT_STORE_PUBLIC_URL" $root.Values.store.publicUrl }}
{{- $_ := set $plain "INCIPIT_STORE_BUCKET" $root.Values.store.bucket }}
{{- $_ := set $plain "INCIPIT_STORE_REGION" $root.Values.store.region }}
{{- $_ := set $plain "INCIPIT_AUDIT_DAYS" (toString (int $root.Values.store.auditDays)) }}
{{- $_ := set $plain "INCIPIT_WORKERS" (toString (int $own.workers)) }}
{{- end }}
{{- if eq $own.service "search" }}
{{- $urls := list }}
{{- range $shard := until (int $root.Values.searchShards) }}
{{- $urls = append $urls (printf "http://%s-search-%d:8081" $name $shard) }}
{{- end }}
{{- $_ := set $plain "INCIPIT_SHARD" $own.shard }}
{{- $_ := set $plain "INCIPIT_SHARD_URLS" (join ";" $urls) }}
{{- end }}
{{- range $variable, $value := $plain }}
{{- if $value }}
- {name: {{ $variable }}, value: {{ quote $value }}}
{{- end }}
{{- end }}
{{- end }}
