# For `promtool test rules`: each alert fires on its own fault, and a healthy service fires none.
rule_files: [../../deploy/alerts.yaml]

tests:
  - name: healthy
    interval: 1m
    input_series:
      - {series: 'up{job="elbow", instance="a"}', values: 1x30}
      - {series: 'up{job="elbow-proxy", instance="p"}', values: 1x30}
      - {series: 'haproxy_backend_active_servers{proxy="grpc"}', values: 1x30}
      - {series: 'haproxy_frontend_http_responses_total{proxy="grpc", code="5xx"}', values: 0+1x30}
      - {series: 'elbow_calls_total{code="OK"}', values: 0+1000x30}
      - {series: 'elbow_calls_total{code="UNAVAILABLE"}', values: 0+10x30}
      - {series: 'elbow_calls_total{code="NOT_FOUND"}', values: 0+10x30}
      - {series: 'elbow_calls_total{code="INTERNAL"}', values: 1x30}
      - {series: 'elbow_call_duration_seconds_bucket{input="edit", le="0.032"}', values: 0+999x30}
      - {series: 'elbow_call_duration_seconds_bucket{input="edit", le="1"}', values: 0+1000x30}
      - {series: 'elbow_call_duration_seconds_bucket{input="edit", le="+Inf"}', values: 0+1000x30}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 30m, exp_samples: []}

  - name: every fault
    interval: 1m
    input_series:
      - {series: 'up{job="elbow", instance="a"}', values: 0x30}
      - {series: 'elbow_calls_total{code="OK"}', values: 0+1000x30}
      - {series: 'elbow_calls_total{code="UNAVAILABLE"}', values: 0+50x30}
      - {series: 'elbow_calls_total{code="NOT_FOUND"}', values: 0+100x30}
      - {series: 'elbow_calls_total{code="INTERNAL"}', values: _x25 1x4}
      - {series: 'elbow_call_duration_seconds_bucket{input="edit", le="0.032"}', values: 0+950x30}
      - {series: 'elbow_call_duration_seconds_bucket{input="edit", le="1"}', values: 0+1000x30}
      - {series: 'elbow_call_duration_seconds_bucket{input="edit", le="+Inf"}', values: 0+1000x30}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="ElbowDown"}', value: 1}
          - {labels: '{alertname="ElbowReplicaDown"}', value: 1}
          - {labels: '{alertname="ElbowOverloaded"}', value: 1}
          - {labels: '{alertname="ElbowInternalErrors"}', value: 1}
          - {labels: '{alertname="ElbowSlowDrags"}', value: 1}
          - {labels: '{alertname="ElbowCanvasesResent"}', value: 1}

  - name: healthy replicas that the proxies cannot reach
    interval: 1m
    input_series:
      - {series: 'up{job="elbow", instance="a"}', values: 1x30}
      - {series: 'up{job="elbow-proxy", instance="p"}', values: 0x30}
      - {series: 'haproxy_backend_active_servers{proxy="grpc"}', values: 0x30}
      - {series: 'haproxy_frontend_http_responses_total{proxy="grpc", code="5xx"}', values: 0x29 100}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="ElbowProxyDown"}', value: 1}
          - {labels: '{alertname="ElbowProxyErrors"}', value: 1}
          - {labels: '{alertname="ElbowProxyMissesReplicas"}', value: 1}
