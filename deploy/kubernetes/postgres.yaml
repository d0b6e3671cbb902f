# One server on one volume. Where a managed PostgreSQL is at hand, name it in silos.yaml and leave this out.
apiVersion: v1
kind: Service
metadata:
  name: satcluster-postgres
spec:
  selector:
    app: satcluster-postgres
  ports:
    - port: 5432
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: satcluster-postgres
spec:
  serviceName: satcluster-postgres
  selector:
    matchLabels:
      app: satcluster-postgres
  template:
    metadata:
      labels:
        app: satcluster-postgres
    spec:
      automountServiceAccountToken: false
      containers:
        - name: postgres
          image: postgres:15
          args: [-c, max_connections=400, -c, max_wal_size=4GB]
          env:
            - name: POSTGRES_USER
              value: satcluster
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: {name: satcluster, key: postgres-password}
            # The root of a new volume is not empty.
            - name: PGDATA
              value: /var/lib/postgresql/data/cluster
          readinessProbe:
            exec:
              command: [pg_isready, --host=127.0.0.1, --username=satcluster]
            periodSeconds: 2
          resources:
            requests: {cpu: "1", memory: 2Gi}
          volumeMounts:
            - {name: data, mountPath: /var/lib/postgresql/data}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 50Gi}
