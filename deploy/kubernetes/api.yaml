apiVersion: apps/v1
kind: Deployment
metadata:
  name: viewsmith-api
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: viewsmith, app.kubernetes.io/component: api }
  template:
    metadata:
      labels: { app.kubernetes.io/name: viewsmith, app.kubernetes.io/component: api }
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
        - name: api
          image: viewsmith
          args: [serve, --no-worker, --host, 0.0.0.0, --port, "4000"]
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
          lifecycle:
            # So that the pod has left the service's endpoints before it refuses requests.
            preStop:
              exec: { command: [sleep, "5"] }
          resources:
            requests: { cpu: 500m, memory: 1Gi }
            limits: { memory: 4Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: tmp, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata:
  name: viewsmith
spec:
  selector: { app.kubernetes.io/name: viewsmith, app.kubernetes.io/component: api }
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: viewsmith-api
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: viewsmith, app.kubernetes.io/component: api }
