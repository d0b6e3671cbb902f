apiVersion: v1
kind: Service
metadata:
  name: satcluster
spec:
  selector:
    app: satcluster
  ports:
    - {name: https, port: 8080}
---
# Silos keep nothing of their own, so they can be scaled, evicted and placed on spot machines at will.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: satcluster
spec:
  replicas: 3
  # Silos of two versions must not share a database.
  strategy:
    type: Recreate
  selector:
    matchLabels:
      app: satcluster
  template:
    metadata:
      labels:
        app: satcluster
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app: satcluster
      containers:
        - name: silo
          image: satcluster
          args: [serve, "--urls=https://0.0.0.0:8080", "--advertise=$(POD_IP)", --certs=/certs, --retention=30d]
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - name: SATCLUSTER_TOKEN
              valueFrom:
                secretKeyRef: {name: satcluster, key: token}
            - name: SATCLUSTER_POSTGRES
              value: Host=satcluster-postgres;Database=satcluster;Username=satcluster
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef: {name: satcluster, key: postgres-password}
          ports:
            - {name: https, containerPort: 8080}
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 30000}
          # No liveness probe: /healthz also fails while the database is down, which a restart does not mend.
          # A full store makes every silo unready. To delete jobs then, use kubectl port-forward.
          readinessProbe:
            httpGet: {scheme: HTTPS, port: https, path: /healthz}
            periodSeconds: 2
            timeoutSeconds: 2
          # A silo takes its number of workers and its memory from the limits.
          resources:
            limits: {cpu: "4", memory: 8Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: certs, mountPath: /certs, readOnly: true}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: certs
          secret:
            secretName: satcluster-certs
            defaultMode: 0440
        - name: scratch
          emptyDir: {}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: satcluster
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app: satcluster
