# It needs a PostgreSQL, and the secret "viewsmith" that docs/operations.md describes.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [settings.yaml, api.yaml, worker.yaml]
images:
  # Set newName to where you have pushed the image.
  - name: viewsmith
    newTag: 0.1.0
