apiVersion: apps/v1
kind: Deployment
metadata:
  name: viewsmith-worker
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: viewsmith, app.kubernetes.io/component: worker }
  template:
    metadata:
      labels: { app.kubernetes.io/name: viewsmith, app.kubernetes.io/component: worker }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 35
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: worker
          image: viewsmith
          args: [worker, --host, 0.0.0.0, --port, "4000"]
          envFrom:
            - configMapRef: { name: viewsmith }
            - secretRef: { name: viewsmith }
          ports:
            - { name: http, containerPort: 4000 }
          # Nothing listens until the database has been migrated.
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 300
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 3
          resources:
            requests: { cpu: "2", memory: 3Gi }
            # Four searches at the default memory limit take up to 3 GiB. The rest is for builds.
            limits: { memory: 6Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: tmp, emptyDir: {} }
