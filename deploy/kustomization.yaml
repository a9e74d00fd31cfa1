# kubectl apply -k deploy
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - kubernetes/elbow.yaml
  - kubernetes/proxy.yaml
configMapGenerator:
  - name: elbow-proxy
    files:
      - haproxy.cfg
images:
  # Add newName, with the registry that you push to.
  - name: elbow
    newTag: 0.1.0
