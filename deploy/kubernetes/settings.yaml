apiVersion: v1
kind: ConfigMap
metadata:
  name: viewsmith
data:
  # Set this to the origin of your ingress. URLs of uploads and snapshots begin with it.
  VIEWSMITH_PUBLIC_URL: ""
  VIEWSMITH_ALLOWED_SOURCES: ""
  VIEWSMITH_ALLOWED_ORIGINS: ""
  VIEWSMITH_LOG_LEVEL: info
