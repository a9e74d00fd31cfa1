# Prometheus rules. They expect the replicas to be scraped as the job "elbow", and the proxies'
# port 8404 as "elbow-proxy".
groups:
  - name: elbow
    rules:
      - alert: ElbowDown
        expr: absent(up{job="elbow"} == 1)
        for: 2m
        labels: {severity: page}
        annotations:
          summary: No replica answers. Arrows have stopped following their shapes.

      - alert: ElbowReplicaDown
        expr: up{job="elbow"} == 0
        for: 10m
        labels: {severity: ticket}
        annotations:
          summary: "{{ $labels.instance }} is down. The others have taken its canvases."

      - alert: ElbowOverloaded
        expr: |
          sum(rate(elbow_calls_total{code=~"UNAVAILABLE|DEADLINE_EXCEEDED"}[5m]))
            / sum(rate(elbow_calls_total[5m])) > 0.02
        for: 5m
        labels: {severity: page}
        annotations:
          summary: Over 2% of calls are refused or late. Add replicas.

      - alert: ElbowInternalErrors
        # The second part sees a code's first error, before which its series does not exist.
        expr: |
          increase(elbow_calls_total{code=~"INTERNAL|UNKNOWN"}[10m]) > 0
            or elbow_calls_total{code=~"INTERNAL|UNKNOWN"} unless elbow_calls_total offset 10m
        labels: {severity: ticket}
        annotations:
          summary: "{{ $labels.instance }} failed calls by a fault of its own. Read its log."

      - alert: ElbowSlowDrags
        expr: |
          histogram_quantile(0.99,
            sum by (le) (rate(elbow_call_duration_seconds_bucket{input="edit"}[5m]))) > 0.032
        for: 10m
        labels: {severity: ticket}
        annotations:
          summary: Over 1% of edits take more than two 60 Hz frames. Look at the CPU and the queues.

      - alert: ElbowCanvasesResent
        expr: |
          sum(rate(elbow_calls_total{code="NOT_FOUND"}[5m]))
            / sum(rate(elbow_calls_total[5m])) > 0.05
        for: 15m
        labels: {severity: ticket}
        annotations:
          summary: Over 5% of calls miss their base scene. Check the proxy's affinity and --cache_mb.

      - alert: ElbowProxyDown
        expr: up{job="elbow-proxy"} == 0
        for: 2m
        labels: {severity: page}
        annotations:
          summary: "The proxy {{ $labels.instance }} does not answer."

      - alert: ElbowProxyErrors
        # gRPC's own errors are HTTP 200, so these are calls that reached no replica.
        expr: increase(haproxy_frontend_http_responses_total{proxy="grpc", code="5xx"}[2m]) > 10
        labels: {severity: page}
        annotations:
          summary: "{{ $labels.instance }} found no replica for its calls. Check DNS and the rollout's pace."

      - alert: ElbowProxyMissesReplicas
        expr: haproxy_backend_active_servers{proxy="grpc"} < scalar(sum(up{job="elbow"}))
        for: 5m
        labels: {severity: ticket}
        annotations:
          summary: "{{ $labels.instance }} uses fewer replicas than are running. Check its DNS."
