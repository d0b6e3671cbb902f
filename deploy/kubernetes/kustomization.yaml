# docs/operations.md makes the two secrets that these need.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - postgres.yaml
  - silos.yaml
images:
  # Set newName to where you pushed the image of deploy/Dockerfile.
  - name: satcluster
    newName: satcluster
    newTag: 0.2.0
