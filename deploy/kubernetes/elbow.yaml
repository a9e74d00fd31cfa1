apiVersion: apps/v1
kind: Deployment
metadata:
  name: elbow
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: elbow}
  # Longer than DNS answers are cached, so that the proxy knows a new replica before an old one goes.
  minReadySeconds: 40
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  template:
    metadata:
      labels: {app.kubernetes.io/name: elbow}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      automountServiceAccountToken: false
      # The server's settings are variables that begin with ELBOW_, as the links' would.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: elbow}
      containers:
        - name: elbow
          image: elbow
          env:
            - {name: ELBOW_CACHE_MB, value: "1024"}
            - {name: ELBOW_LOG_FORMAT, value: json}
            # Long enough for the proxy's health check to notice.
            - {name: ELBOW_DRAIN_DELAY, value: 2s}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: http, containerPort: 8080}
          resources:
            requests: {cpu: "2", memory: 4Gi}
            # The CPU limit also sets the number of threads.
            limits: {cpu: "2", memory: 4Gi}
          readinessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
          # /healthz fails during a drain, which is no reason for a restart.
          livenessProbe:
            tcpSocket: {port: http}
            periodSeconds: 10
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
            seccompProfile: {type: RuntimeDefault}
---
# Headless, so that the proxy sees each replica.
apiVersion: v1
kind: Service
metadata:
  name: elbow-replicas
spec:
  clusterIP: None
  selector: {app.kubernetes.io/name: elbow}
  ports:
    - {name: grpc, port: 50051}
    - {name: http, port: 8080}
---
# The proxy's way to the replicas while its DNS answer is out of date.
apiVersion: v1
kind: Service
metadata:
  name: elbow-any-replica
spec:
  selector: {app.kubernetes.io/name: elbow}
  ports:
    - {name: grpc, port: 50051}
    - {name: http, port: 8080}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: elbow
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: elbow}
  minReplicas: 3
  # haproxy.cfg has 32 slots, and a rollout needs some to spare.
  maxReplicas: 30
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 50}
  behavior:
    # The canvases of a replica that goes are all routed again elsewhere.
    scaleDown:
      stabilizationWindowSeconds: 600
      policies:
        - {type: Pods, value: 1, periodSeconds: 120}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: elbow
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: elbow}
