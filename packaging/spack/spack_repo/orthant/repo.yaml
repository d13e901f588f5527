repo:
  namespace: orthant
  api: v2.0
