apiVersion: apps/v1
kind: Deployment
metadata:
  name: elbow-proxy
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: elbow-proxy}
  template:
    metadata:
      labels: {app.kubernetes.io/name: elbow-proxy}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8404"
    spec:
      automountServiceAccountToken: false
      volumes:
        - name: config
          configMap: {name: elbow-proxy}
      containers:
        - name: haproxy
          image: haproxy:2.6
          env:
            - name: NAMESPACE
              valueFrom:
                fieldRef: {fieldPath: metadata.namespace}
            # In full, because HAProxy ignores DNS search domains.
            - name: ELBOW_REPLICAS
              value: elbow-replicas.$(NAMESPACE).svc.cluster.local
            - name: ELBOW_ANY_REPLICA
              value: elbow-any-replica.$(NAMESPACE).svc.cluster.local
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: http, containerPort: 8080}
            - {name: probe, containerPort: 8404}
          volumeMounts:
            - {name: config, mountPath: /usr/local/etc/haproxy, readOnly: true}
          resources:
            requests: {cpu: 500m, memory: 256Mi}
            limits: {memory: 1Gi}
          readinessProbe:
            httpGet: {path: /healthz, port: probe}
          # /healthz fails with no replica, and a restart would forget the last DNS answer.
          livenessProbe:
            tcpSocket: {port: probe}
          lifecycle:
            # Keeps serving until the Service has stopped sending new connections.
            preStop:
              exec: {command: [sleep, "5"]}
          securityContext:
            runAsNonRoot: true
            runAsUser: 99
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
            seccompProfile: {type: RuntimeDefault}
---
# What clients call.
apiVersion: v1
kind: Service
metadata:
  name: elbow
spec:
  selector: {app.kubernetes.io/name: elbow-proxy}
  ports:
    - {name: grpc, port: 50051}
    - {name: http, port: 8080}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: elbow-proxy
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: elbow-proxy}
