# yaml-language-server: $schema=../schemas/mock-file.schema.json
# Two mocks take turns, so every third call fails: a quick test of a client's retries.
#   curl -i localhost:8080/flaky
version: 1
mocks:
  - name: flaky-up
    method: GET
    path: /flaky
    maxUses: 2
    cyclic: true
    body: { status: up }

  - name: flaky-down
    method: GET
    path: /flaky
    maxUses: 1
    cyclic: true
    statusCode: 503
    headers: { retry-after: '1' }
    body: { status: down }
