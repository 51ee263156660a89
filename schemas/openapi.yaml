openapi: 3.1.0
info:
  title: Mockwright control API
  version: 0.1.0
  description: |
    Adds mocks to a running server and reports the calls that they received. A request body is JSON or YAML,
    whatever its Content-Type. An error is an RFC 9457 problem, and a call that is refused changes nothing.
servers:
  - url: http://127.0.0.1:9999
security:
  - {}
  - token: []

paths:
  /health:
    get:
      operationId: health
      summary: Whether every mock is listening
      security: []
      responses:
        '200':
          description: Ready.
          content:
            application/json:
              schema:
                type: object
                required: [status]
                properties:
                  status: { enum: [ok, degraded] }
                  redis: { enum: [up, down], description: Only with --redis. }
                  problems: { type: array, items: { type: string } }
        '503':
          $ref: '#/components/responses/Problem'
          description: Starting or stopping; with the query `strict`, also degraded.
        default: { $ref: '#/components/responses/Problem' }

  /api/status:
    get:
      operationId: getStatus
      summary: The server's settings and how each mock stands
      responses:
        '200':
          description: The status.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/ServerStatus' }
        default: { $ref: '#/components/responses/Problem' }

  /api/mocks:
    get:
      operationId: listMocks
      summary: List the mocks
      parameters:
        - { name: tag, in: query, description: Only the mocks with this tag., schema: { type: string } }
        - $ref: '#/components/parameters/port'
      responses:
        '200':
          description: In the order added.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/StoredMock' } }
        default: { $ref: '#/components/responses/Problem' }
    delete:
      operationId: removeMocks
      summary: Remove the mocks that have a tag
      parameters:
        - { name: tag, in: query, required: true, schema: { type: string } }
        - $ref: '#/components/parameters/port'
      responses:
        '200':
          description: The names of the mocks that were removed.
          content:
            application/json:
              schema:
                type: object
                required: [removed]
                properties: { removed: { $ref: '#/components/schemas/Texts' } }
        default: { $ref: '#/components/responses/Problem' }
    post:
      operationId: addMocks
      summary: Add one mock or several
      description: All or nothing. The mocks are listening when the answer comes.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - { $ref: '#/components/schemas/Mock' }
                - { type: array, items: { $ref: '#/components/schemas/Mock' } }
                - { $ref: '#/components/schemas/MockFile' }
      responses:
        '201':
          description: What was stored. One mock gives an object and its ETag, and the others an array.
          headers: { ETag: { $ref: '#/components/headers/ETag' } }
          content:
            application/json:
              schema:
                oneOf:
                  - { $ref: '#/components/schemas/StoredMock' }
                  - { type: array, items: { $ref: '#/components/schemas/StoredMock' } }
        '400': { $ref: '#/components/responses/Problem', description: Every fault that was found. }
        '409': { $ref: '#/components/responses/Problem', description: A name is taken. }
        default: { $ref: '#/components/responses/Problem' }

  /api/mocks/{name}:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      operationId: getMock
      summary: Get a mock
      parameters:
        - $ref: '#/components/parameters/format'
      responses:
        '200':
          description: It can be sent back with PUT as it is.
          headers: { ETag: { $ref: '#/components/headers/ETag' } }
          content:
            application/json:
              schema: { $ref: '#/components/schemas/StoredMock' }
            application/yaml:
              schema: { $ref: '#/components/schemas/StoredMock' }
        '404': { $ref: '#/components/responses/Problem', description: There is no such mock. }
        default: { $ref: '#/components/responses/Problem' }
    put:
      operationId: updateMock
      summary: Replace a mock
      description: It keeps its place, calls and hit count. Its uses and time to live start again. Another `name` renames it.
      parameters:
        - $ref: '#/components/parameters/ifMatch'
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Mock' }
      responses:
        '200':
          description: What was stored.
          headers: { ETag: { $ref: '#/components/headers/ETag' } }
          content:
            application/json:
              schema: { $ref: '#/components/schemas/StoredMock' }
        '400': { $ref: '#/components/responses/Problem', description: Every fault that was found. }
        '404': { $ref: '#/components/responses/Problem', description: There is no such mock. }
        '409': { $ref: '#/components/responses/Problem', description: A name is taken. }
        '412':
          { $ref: '#/components/responses/Problem', description: It is not the version that If-Match names. }
        default: { $ref: '#/components/responses/Problem' }
    delete:
      operationId: removeMock
      summary: Remove a mock
      parameters:
        - $ref: '#/components/parameters/ifMatch'
      responses:
        '200':
          description: The calls that it answered.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/CallPage' }
        '404': { $ref: '#/components/responses/Problem', description: There is no such mock. }
        '412':
          { $ref: '#/components/responses/Problem', description: It is not the version that If-Match names. }
        default: { $ref: '#/components/responses/Problem' }

  /api/mocks/{name}/messages:
    parameters:
      - $ref: '#/components/parameters/name'
    post:
      operationId: pushMessage
      summary: Send a message to a mock's open WebSockets, or close them
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                body: { description: 'A string is sent as text, and any other value as JSON.' }
                bodyBase64: { type: string, description: A binary message. }
                close:
                  type: [integer, object]
                  description: Closes the connection afterwards. A number alone is the code.
                  additionalProperties: false
                  properties:
                    code: { type: integer }
                    reason: { type: string }
                    delay: { type: [string, number] }
                connection: { type: string, description: 'The id of one connection. Absent: all.' }
      responses:
        '200':
          description: How many connections it reached, on all replicas.
          content:
            application/json:
              schema:
                type: object
                required: [connections]
                additionalProperties: false
                properties: { connections: { type: integer } }
        '404': { $ref: '#/components/responses/Problem', description: There is no such mock. }
        '409': { $ref: '#/components/responses/Problem', description: The mock has no websocket. }
        default: { $ref: '#/components/responses/Problem' }

  /api/mocks/{name}/status:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      operationId: getMockStatus
      summary: How a mock stands
      responses:
        '200':
          description: The status.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/MockStatus' }
        '404': { $ref: '#/components/responses/Problem', description: There is no such mock. }
        default: { $ref: '#/components/responses/Problem' }

  /api/mocks/{name}/calls:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      operationId: listMockCalls
      summary: List a mock's calls
      parameters:
        - $ref: '#/components/parameters/port'
        - $ref: '#/components/parameters/matched'
        - $ref: '#/components/parameters/method'
        - $ref: '#/components/parameters/path'
        - $ref: '#/components/parameters/status'
        - $ref: '#/components/parameters/search'
        - $ref: '#/components/parameters/after'
        - $ref: '#/components/parameters/before'
        - $ref: '#/components/parameters/limit'
        - $ref: '#/components/parameters/order'
        - $ref: '#/components/parameters/summary'
      responses:
        '200':
          description: One page.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/CallPage' }
        '404': { $ref: '#/components/responses/Problem', description: There is no such mock. }
        default: { $ref: '#/components/responses/Problem' }

  /api/try:
    post:
      operationId: tryMock
      summary: Try a request against a draft
      description: Adds no mock, takes no use, changes no state, records no call and sends nothing out.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Trial' }
      responses:
        '200':
          description: What the mock would do.
          content:
            application/json:
              schema:
                oneOf:
                  [{ $ref: '#/components/schemas/TrialResult' }, { $ref: '#/components/schemas/CheckResult' }]
        '400': { $ref: '#/components/responses/Problem', description: Every fault that was found. }
        default: { $ref: '#/components/responses/Problem' }

  /api/calls:
    get:
      operationId: listCalls
      summary: List calls
      parameters:
        - $ref: '#/components/parameters/mock'
        - $ref: '#/components/parameters/port'
        - $ref: '#/components/parameters/matched'
        - $ref: '#/components/parameters/method'
        - $ref: '#/components/parameters/path'
        - $ref: '#/components/parameters/status'
        - $ref: '#/components/parameters/search'
        - $ref: '#/components/parameters/after'
        - $ref: '#/components/parameters/before'
        - $ref: '#/components/parameters/limit'
        - $ref: '#/components/parameters/order'
        - $ref: '#/components/parameters/summary'
      responses:
        '200':
          description: One page.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/CallPage' }
        default: { $ref: '#/components/responses/Problem' }
    delete:
      operationId: clearCalls
      summary: Forget calls and their counts
      parameters:
        - $ref: '#/components/parameters/port'
      responses:
        '204': { description: Done. }
        default: { $ref: '#/components/responses/Problem' }

  /api/calls/{id}:
    parameters:
      - $ref: '#/components/parameters/callId'
    get:
      operationId: getCall
      summary: Get a call
      responses:
        '200':
          description: The call.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Call' }
        '404': { $ref: '#/components/responses/Problem', description: The journal does not hold it. }
        default: { $ref: '#/components/responses/Problem' }

  /api/verify:
    post:
      operationId: verify
      summary: Check which calls were made
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Verification' }
      responses:
        '200':
          description: The calls were as expected.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Verdict' }
        '409':
          description: They were not, or too many were dropped to tell.
          content:
            application/problem+json:
              schema: { $ref: '#/components/schemas/FailedVerification' }
        '400': { $ref: '#/components/responses/Problem', description: Every fault that was found. }
        '404': { $ref: '#/components/responses/Problem', description: There is no such mock. }
        default: { $ref: '#/components/responses/Problem' }

  /api/events:
    get:
      operationId: events
      summary: Follow calls and changes
      responses:
        '200':
          description: Server-sent events, each a `ServerEvent` whose data is JSON. The stream ends when the server stops.
          content:
            text/event-stream:
              schema: { type: string, x-event: { $ref: '#/components/schemas/ServerEvent' } }
        default: { $ref: '#/components/responses/Problem' }

  /api/scenarios:
    get:
      operationId: listScenarios
      summary: List the scenarios
      responses:
        '200':
          description: Those that are still at `start` too.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/ScenarioList' }
        default: { $ref: '#/components/responses/Problem' }
    patch:
      operationId: pauseScenarios
      summary: Pause or resume every scenario
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [paused]
              additionalProperties: false
              properties: { paused: { type: boolean } }
      responses:
        '200':
          description: The scenarios.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/ScenarioList' }
        default: { $ref: '#/components/responses/Problem' }
    delete:
      operationId: resetScenarios
      summary: Put every scenario back to `start`, and end a pause
      responses:
        '204': { description: Done. }
        default: { $ref: '#/components/responses/Problem' }

  /api/scenarios/{name}:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      operationId: getScenario
      summary: Get a scenario
      responses:
        '200':
          description: The scenario.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Scenario' }
        '404': { $ref: '#/components/responses/Problem', description: There is no such scenario. }
        default: { $ref: '#/components/responses/Problem' }
    put:
      operationId: setScenario
      summary: Set a scenario's state
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [state]
              additionalProperties: false
              properties: { state: { type: string } }
      responses:
        '200':
          description: The scenario.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Scenario' }
        '400': { $ref: '#/components/responses/Problem', description: None of its mocks names that state. }
        '404': { $ref: '#/components/responses/Problem', description: There is no such scenario. }
        default: { $ref: '#/components/responses/Problem' }
    delete:
      operationId: resetScenario
      summary: Put a scenario back to `start`
      responses:
        '204': { description: Done. }
        '404': { $ref: '#/components/responses/Problem', description: There is no such scenario. }
        default: { $ref: '#/components/responses/Problem' }

  /api/state:
    get:
      operationId: listStates
      summary: Scripts' state on every port
      responses:
        '200':
          description: By port, where it is not empty.
          content:
            application/json:
              schema: { type: object, additionalProperties: { $ref: '#/components/schemas/State' } }
        default: { $ref: '#/components/responses/Problem' }
    delete:
      operationId: resetStates
      summary: Empty the state of every port
      responses:
        '204': { description: Done. }
        default: { $ref: '#/components/responses/Problem' }

  /api/state/{port}:
    parameters:
      - $ref: '#/components/parameters/statePort'
    get:
      operationId: getState
      summary: Get a port's state
      responses:
        '200':
          description: The state.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/State' }
        default: { $ref: '#/components/responses/Problem' }
    put:
      operationId: setState
      summary: Replace a port's state
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/State' }
      responses:
        '200':
          description: The state.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/State' }
        '413': { $ref: '#/components/responses/Problem', description: It is over the limit. }
        default: { $ref: '#/components/responses/Problem' }
    patch:
      operationId: patchState
      summary: Change a part of a port's state
      description: Atomic, so no call's change is lost. Any body but an edit is a JSON merge patch (RFC 7396).
      requestBody:
        required: true
        content:
          application/merge-patch+json:
            schema: { $ref: '#/components/schemas/State' }
          application/json:
            schema: { $ref: '#/components/schemas/State' }
          application/vnd.mockwright.edit+json:
            schema:
              description: Only what differs between the two texts is changed. It can write null, and edit one item of a list.
              type: object
              required: [before, after]
              additionalProperties: false
              properties:
                before: { type: string, description: 'The state as it was read, as JSON text.' }
                after: { type: string, description: 'That text, edited.' }
      responses:
        '200':
          description: The new state.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/State' }
        '400': { $ref: '#/components/responses/Problem', description: It is not an object. }
        '409':
          { $ref: '#/components/responses/Problem', description: An edited list item is no longer there. }
        '413': { $ref: '#/components/responses/Problem', description: The new state would be over the limit. }
        default: { $ref: '#/components/responses/Problem' }
    delete:
      operationId: resetState
      summary: Empty a port's state
      responses:
        '204': { description: Done. }
        default: { $ref: '#/components/responses/Problem' }

  /api/clock:
    get:
      operationId: getClock
      summary: The time that scripts, templates, jwt and ttl see
      responses:
        '200':
          description: The clock.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Clock' }
        default: { $ref: '#/components/responses/Problem' }
    put:
      operationId: setClock
      summary: Set, freeze or advance the clock
      requestBody:
        required: true
        content:
          application/json:
            schema:
              description: What is left out stays as it is.
              type: object
              additionalProperties: false
              properties:
                now: { type: [string, number], description: 'ISO 8601, or milliseconds since 1970.' }
                frozen: { type: boolean }
                advance: { type: [string, number], description: 'Milliseconds, or text such as 2h.' }
      responses:
        '200':
          description: The clock afterwards.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Clock' }
        default: { $ref: '#/components/responses/Problem' }
    delete:
      operationId: resetClock
      summary: Back to real time
      responses:
        '204': { description: Done. }
        default: { $ref: '#/components/responses/Problem' }

  /api/spaces:
    get:
      operationId: listSpaces
      summary: The spaces that exist
      responses:
        '200':
          description: Oldest first.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Space' } }
        default: { $ref: '#/components/responses/Problem' }
    post:
      operationId: createSpace
      summary: Make a private view of the server
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                name: { type: string, description: A label for lists and the dashboard. }
                idleTimeout: { type: [string, number], description: 'Milliseconds, or text such as 30s.' }
      responses:
        '201':
          description: The new space.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Space' }
        '409': { $ref: '#/components/responses/Problem', description: There are too many spaces. }
        default: { $ref: '#/components/responses/Problem' }

  /api/spaces/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    get:
      operationId: getSpace
      summary: One space
      responses:
        '200':
          description: The space.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Space' }
        '404': { $ref: '#/components/responses/Problem', description: There is no such space. }
        default: { $ref: '#/components/responses/Problem' }
    delete:
      operationId: endSpace
      summary: End a space
      responses:
        '200':
          description: The calls that it had.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/CallPage' }
        '404': { $ref: '#/components/responses/Problem', description: There is no such space. }
        default: { $ref: '#/components/responses/Problem' }

  /api/reset:
    post:
      operationId: reset
      summary: Reset everything, some parts, or one port
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Reset' }
      responses:
        '204': { description: Done. }
        default: { $ref: '#/components/responses/Problem' }

  /api/ca.pem:
    get:
      operationId: getCaCertificate
      summary: The certificate of the server's own authority, for clients to trust
      responses:
        '200':
          description: The certificate.
          content:
            application/x-pem-file:
              schema: { type: string }
        default: { $ref: '#/components/responses/Problem' }

  /api/recordings:
    get:
      operationId: listRecordings
      summary: The recordings under way
      responses:
        '200':
          description: The recordings.
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Recording' } }
        default: { $ref: '#/components/responses/Problem' }
    post:
      operationId: startRecording
      summary: Open a port that forwards calls to a real service, and writes them to a file
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/RecordingOptions' }
      responses:
        '201':
          description: The port is open.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Recording' }
        default: { $ref: '#/components/responses/Problem' }

  /api/recordings/{port}:
    delete:
      operationId: stopRecording
      summary: End a recording
      parameters:
        - { name: port, in: path, required: true, schema: { type: integer } }
      responses:
        '200':
          description: The file has every call.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Recording' }
        default: { $ref: '#/components/responses/Problem' }

  /api/configuration:
    get:
      operationId: exportConfiguration
      summary: Every mock as a native file
      parameters:
        - name: portable
          in: query
          description: Puts every file that the mocks read into `files`, and leaves out the default port.
          schema: { type: boolean }
        - $ref: '#/components/parameters/format'
      responses:
        '200':
          description: A file that starts an identical server.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/MockFile' }
            application/yaml:
              schema: { $ref: '#/components/schemas/MockFile' }
        default: { $ref: '#/components/responses/Problem' }
    put:
      operationId: replaceConfiguration
      summary: Replace every mock with those of a file
      parameters:
        - $ref: '#/components/parameters/fileName'
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/MockFile' }
          application/yaml:
            schema: { $ref: '#/components/schemas/MockFile' }
          text/plain:
            schema: { type: string, description: A file in any other supported format. }
      responses:
        '200':
          description: What was stored.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/ImportResult' }
        '400': { $ref: '#/components/responses/Problem', description: Every fault that was found. }
        '409': { $ref: '#/components/responses/Problem', description: A name is taken. }
        default: { $ref: '#/components/responses/Problem' }
    post:
      operationId: importConfiguration
      summary: Add the mocks of a file
      parameters:
        - $ref: '#/components/parameters/fileName'
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/MockFile' }
          application/yaml:
            schema: { $ref: '#/components/schemas/MockFile' }
          text/plain:
            schema: { type: string, description: A file in any other supported format. }
      responses:
        '201':
          description: What was stored.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/ImportResult' }
        '400': { $ref: '#/components/responses/Problem', description: Every fault that was found. }
        '409': { $ref: '#/components/responses/Problem', description: A name is taken. }
        default: { $ref: '#/components/responses/Problem' }

  /serverControl:
    get:
      operationId: listToukMocks
      summary: List the mocks, in TouK's XML
      responses:
        '200': { $ref: '#/components/responses/ToukXml', description: A `mocks` element. }
        default: { $ref: '#/components/responses/Problem' }
    post:
      operationId: runToukCommand
      summary: TouK's addMock, peekMock or removeMock
      requestBody:
        required: true
        content:
          application/xml:
            schema: { type: string }
      responses:
        '200': { $ref: '#/components/responses/ToukXml', description: The result. }
        '400': { $ref: '#/components/responses/ToukXml', description: An `exceptionOccured` element. }
        default: { $ref: '#/components/responses/Problem' }
    put:
      operationId: refuseToukPut
      summary: Refused, as TouK's server refuses it
      responses:
        '400': { $ref: '#/components/responses/ToukXml', description: An `exceptionOccured` element. }
        default: { $ref: '#/components/responses/Problem' }
    delete:
      operationId: refuseToukDelete
      summary: Refused, as TouK's server refuses it
      responses:
        '400': { $ref: '#/components/responses/ToukXml', description: An `exceptionOccured` element. }
        default: { $ref: '#/components/responses/Problem' }

  /serverControl/configuration:
    get:
      operationId: exportToukConfiguration
      summary: Every mock as ConfigSlurper text
      responses:
        '200':
          description: A file that starts an identical server.
          content:
            text/plain:
              schema: { type: string }
        default: { $ref: '#/components/responses/Problem' }

components:
  securitySchemes:
    token: { type: http, scheme: bearer, description: Needed when the server was started with `--token`. }

  headers:
    ETag: { description: The version of the mock's definition., schema: { type: string } }

  parameters:
    ifMatch:
      name: If-Match
      in: header
      description: The change is made only if the mock still has this ETag, or one of these.
      schema: { type: string }
    name: { name: name, in: path, required: true, schema: { type: string } }
    callId: { name: id, in: path, required: true, schema: { type: integer, minimum: 1 } }
    statePort: { name: port, in: path, required: true, schema: { $ref: '#/components/schemas/Port' } }
    port: { name: port, in: query, schema: { $ref: '#/components/schemas/Port' } }
    format:
      { name: format, in: query, description: Overrides the Accept header., schema: { enum: [json, yaml] } }
    fileName: { name: name, in: query, description: What errors call the file., schema: { type: string } }
    mock: { name: mock, in: query, description: The mock that answered., schema: { type: string } }
    matched: { name: matched, in: query, schema: { type: boolean } }
    method: { name: method, in: query, schema: { type: string } }
    path:
      name: path
      in: query
      description: The whole decoded path, where `*` is any run of characters.
      schema: { type: string }
    status:
      name: status
      in: query
      description: A status such as 404, or a class such as 5xx.
      schema: { type: string, pattern: '^(0|[1-9](\d\d|xx))$' }
    search:
      name: search
      in: query
      description: Text to find, in any case, in anything that is reported of a call, as sent or decoded.
      schema: { type: string }
    after: { name: after, in: query, description: Only higher ids., schema: { type: integer, minimum: 0 } }
    before: { name: before, in: query, description: Only lower ids., schema: { type: integer, minimum: 0 } }
    limit: { name: limit, in: query, description: The default is all., schema: { type: integer, minimum: 0 } }
    order: { name: order, in: query, schema: { enum: [oldest, newest], default: oldest } }
    summary:
      { name: summary, in: query, description: Leaves out headers and bodies., schema: { type: boolean } }

  responses:
    Problem:
      description: |
        400 for bad input, 401 without the token, 403 for a foreign Origin or Host, 413 for a body over the limit,
        and 503 while the server stops.
      content:
        application/problem+json:
          schema: { $ref: '#/components/schemas/ProblemDetails', unevaluatedProperties: false }
    ToukXml:
      description: A reply in TouK's protocol.
      content:
        application/xml:
          schema: { type: string }

  schemas:
    MockFile: { $ref: 'mock-file.schema.json' }
    Mock: { $ref: 'mock-file.schema.json#/definitions/mock' }
    Match: { $ref: 'mock-file.schema.json#/definitions/match' }
    StoredMock:
      description: A mock with its name, its real port and absolute file paths.
      allOf: [{ $ref: '#/components/schemas/Mock' }, { type: object, required: [name, port] }]
    Port: { type: integer, minimum: 1, maximum: 65535 }
    Count: { type: integer, minimum: 0 }
    Texts: { type: array, items: { type: string } }
    State: { type: object }
    NamedValues:
      description: A repeated name has a list.
      type: object
      additionalProperties: { type: [string, array], items: { type: string } }

    Problem:
      type: object
      required: [message]
      additionalProperties: false
      properties:
        message: { type: string }
        file: { type: string }
        line: { type: integer }
        column: { type: integer }
        mock: { type: string }
        field: { type: string, examples: ['responses[0].statusCode'] }
    Problems: { type: array, items: { $ref: '#/components/schemas/Problem' } }
    ProblemDetails:
      type: object
      required: [type, title, status, detail, errors]
      properties:
        type: { type: string }
        title: { type: string }
        status: { type: integer }
        detail: { type: string, description: 'Every fault, one a line.' }
        errors: { $ref: '#/components/schemas/Problems' }

    ServerStatus:
      type: object
      required: [version, defaultPort, journalEntries, mocks]
      additionalProperties: false
      properties:
        version: { type: string }
        defaultPort: { $ref: '#/components/schemas/Port' }
        journalEntries: { type: integer, description: The most calls that the journal holds. }
        mocks: { type: array, items: { $ref: '#/components/schemas/MockStatus' } }
    MockStatus:
      type: object
      required: [name, port, origin, hits, usesLeft, expired, warnings]
      additionalProperties: false
      properties:
        name: { type: string }
        port: { $ref: '#/components/schemas/Port' }
        methods: { $ref: '#/components/schemas/Texts' }
        path: { type: string }
        pathHint: { type: string, description: What its match compares the path with; only without path. }
        origin: { type: string, description: Where its port is reached from the server's own machine. }
        shared: { type: boolean, description: 'Only in a space: the mock belongs to the server.' }
        hits: { $ref: '#/components/schemas/Count' }
        usesLeft: { type: [integer, 'null'], description: Null when unlimited. }
        expired: { type: boolean }
        expiresAt: { type: string, format: date-time }
        file: { type: string, description: The mock file that it was loaded from. }
        warnings: { $ref: '#/components/schemas/Problems' }
    ImportResult:
      type: object
      required: [mocks, warnings]
      additionalProperties: false
      properties:
        mocks: { type: array, items: { $ref: '#/components/schemas/StoredMock' } }
        warnings: { $ref: '#/components/schemas/Problems' }

    CallPage:
      type: object
      required: [total, dropped, exact, calls]
      additionalProperties: false
      properties:
        total: { type: integer, description: 'The calls that pass the filters, on every page.' }
        dropped: { type: integer, description: Calls that the journal no longer holds. }
        exact:
          type: boolean
          description: False when the dropped calls could not be checked against the filters, so `total` leaves them out.
        next: { type: string, description: The path and query of the next page. }
        calls:
          type: array
          items:
            oneOf: [{ $ref: '#/components/schemas/Call' }, { $ref: '#/components/schemas/CallSummary' }]
    CallHead:
      type: object
      required: [id, time, durationMs, mock, matched]
      properties:
        id: { type: integer, description: Rises with each call. }
        time: { type: string, format: date-time }
        durationMs: { type: number }
        mock: { type: [string, 'null'], description: A default mock is named although `matched` is false. }
        matched: { type: boolean }
        renamed:
          type: array
          description: Mocks that this call names, and that have another name by now.
          items:
            type: object
            required: [from, to]
            additionalProperties: false
            properties: { from: { type: string }, to: { type: string } }
    Call:
      type: object
      allOf: [{ $ref: '#/components/schemas/CallHead' }, { $ref: '#/components/schemas/CallNotes' }]
      required: [request, response]
      unevaluatedProperties: false
      properties:
        request: { $ref: '#/components/schemas/Request' }
        response: { $ref: '#/components/schemas/Response' }
    CallSummary:
      type: object
      allOf: [{ $ref: '#/components/schemas/CallHead' }]
      required: [method, url, port, remoteAddress, status, requestBytes, responseBytes, hasErrors]
      unevaluatedProperties: false
      properties:
        operation: { type: string }
        method: { type: string }
        url: { type: string, maxLength: 2000 }
        proxiedHost: { type: string, description: The host that it asked the forward proxy for. }
        port: { $ref: '#/components/schemas/Port' }
        remoteAddress: { type: string }
        status: { type: integer }
        requestBytes: { $ref: '#/components/schemas/Count' }
        responseBytes: { $ref: '#/components/schemas/Count' }
        hasErrors: { type: boolean }
        kept: { const: false, description: Only in the event stream. Its mock keeps no history. }
    Body:
      type: object
      properties:
        body: { type: string, description: Present when the body is text. }
        bodyBase64: { type: string, description: Present when the bytes are not UTF-8. }
        truncatedFrom: { type: integer, description: The real size of a body that was kept only in part. }
    Request:
      type: object
      allOf: [{ $ref: '#/components/schemas/Body' }]
      required: [method, url, path, query, headers, port, secure, remoteAddress]
      unevaluatedProperties: false
      properties:
        method: { type: string }
        url: { type: string, description: The path and query as they were sent. }
        path: { type: string }
        query: { $ref: '#/components/schemas/NamedValues' }
        headers: { $ref: '#/components/schemas/NamedValues' }
        port: { $ref: '#/components/schemas/Port' }
        secure: { type: boolean }
        remoteAddress: { type: string }
    Response:
      type: object
      allOf: [{ $ref: '#/components/schemas/Body' }]
      required: [status, headers]
      unevaluatedProperties: false
      properties:
        status: { type: integer, description: 0 when the connection was broken on purpose. }
        headers: { $ref: '#/components/schemas/NamedValues' }
    CallNotes:
      type: object
      properties:
        operation: { type: string, description: The SOAP operation. }
        errors: { $ref: '#/components/schemas/Texts' }
        validationErrors: { $ref: '#/components/schemas/Texts' }
        logs: { $ref: '#/components/schemas/Texts' }
        chaos: { type: string }
        proxyPort:
          { type: integer, description: "The forward proxy's port, for a call that came through it." }
        proxiedTo: { type: string }
        stream:
          type: object
          description: How the call's stream or WebSocket stands.
          required: [state]
          additionalProperties: false
          properties:
            state: { enum: [open, closed] }
            connection: { type: string, description: A WebSocket's id. }
            closedBy: { enum: [mock, client, server] }
            code: { type: integer }
            reason: { type: string }
            sent: { type: integer, description: 'How many pieces were sent, once it is closed.' }
        nearMisses:
          type: array
          items:
            type: object
            required: [mock, mismatches]
            properties:
              mock: { type: string }
              mismatches: { $ref: '#/components/schemas/Mismatches' }
        callbacks:
          type: array
          items:
            type: object
            required: [method, url, state]
            properties:
              method: { type: string }
              url: { type: string }
              state: { enum: [pending, done, failed] }
              status: { type: integer }
              error: { type: string }
              durationMs: { type: number }
    Mismatches:
      type: array
      items:
        type: object
        required: [check, expected, actual]
        properties:
          check: { type: string }
          expected: { type: string }
          actual: { type: string }

    Trial:
      type: object
      required: [mock]
      additionalProperties: false
      properties:
        mock:
          oneOf:
            [{ $ref: '#/components/schemas/Mock' }, { type: string, description: Its YAML or JSON text. }]
        checkOnly: { type: boolean, description: Compiles the mock and runs nothing. }
        request:
          description: The `request` of a reported call also fits.
          type: object
          properties:
            method: { type: string, description: "The default is the mock's first method, or GET." }
            url: { type: string, description: In place of `path` and `query`. }
            path: { type: string, description: The default is the mock's path. }
            query: { $ref: '#/components/schemas/NamedValues' }
            headers: { $ref: '#/components/schemas/NamedValues' }
            body: { description: 'A string is sent as it is, and any other value as JSON.' }
            bodyBase64: { type: string }
            secure: { type: boolean, description: The default is whether the mock has https. }
    CheckResult:
      type: object
      required: [warnings]
      additionalProperties: false
      properties:
        warnings: { $ref: '#/components/schemas/Problems' }
    TrialResult:
      type: object
      allOf: [{ $ref: '#/components/schemas/CallNotes' }]
      required: [matched, mismatches, warnings]
      unevaluatedProperties: false
      properties:
        matched: { type: boolean }
        mismatches: { $ref: '#/components/schemas/Mismatches' }
        response: { $ref: '#/components/schemas/Response' }
        delivery:
          { type: object, description: 'What a real call would go on to do, such as wait or forward.' }
        scenario:
          description: The mock's scenario, as it stood.
          type: object
          required: [name, state]
          properties: { name: { type: string }, state: { type: string } }
        answeredBy: { type: string, description: A mock that comes first and would take a real call. }
        warnings: { $ref: '#/components/schemas/Problems' }

    CallFilter:
      type: object
      properties:
        mock: { type: string }
        port: { $ref: '#/components/schemas/Port' }
        matched: { type: boolean, description: '`false`: the calls that no mock matched.' }
        operation: { type: string, description: The name of the operation that was called. }
        after: { type: integer, minimum: 0, description: The id of a call. Only later calls count. }
        method: { type: [string, array], items: { type: string } }
        path: { type: string, description: 'Exact, with `:param` segments and a final `*rest`.' }
        match: { $ref: '#/components/schemas/Match' }
        vars:
          {
            type: object,
            description: 'JSON that the predicate reads as `context.vars`. Beside `sequence`, it is for every step.',
          }
        predicate: { type: string, description: A TypeScript function. }
    Verification:
      description: A filter with `times`, or a `sequence` of filters.
      type: object
      allOf: [{ $ref: '#/components/schemas/CallFilter' }]
      unevaluatedProperties: false
      properties:
        times:
          description: The default is at least once.
          type: [integer, object]
          additionalProperties: false
          properties:
            atLeast: { $ref: '#/components/schemas/Count' }
            atMost: { $ref: '#/components/schemas/Count' }
        sequence: { type: array, items: { $ref: '#/components/schemas/CallFilter' } }
        timeout:
          { type: [number, string], description: How long to wait for calls on their way., examples: [2s] }
    Verdict:
      type: object
      required: [ok, outcome, message, count, unchecked, closest, errors]
      additionalProperties: false
      properties:
        ok: { type: boolean }
        outcome: { enum: [passed, failed, inconclusive] }
        message: { type: string }
        count: { $ref: '#/components/schemas/Count' }
        unchecked: { $ref: '#/components/schemas/Count' }
        errors: { $ref: '#/components/schemas/Texts' }
        closest:
          type: array
          items:
            type: object
            required: [id, method, url, mock, mismatches]
            properties:
              id: { type: integer }
              method: { type: string }
              url: { type: string }
              mock: { type: [string, 'null'] }
              mismatches: { $ref: '#/components/schemas/Mismatches' }
    FailedVerification:
      type: object
      allOf: [{ $ref: '#/components/schemas/ProblemDetails' }]
      required: [verdict]
      unevaluatedProperties: false
      properties:
        verdict: { $ref: '#/components/schemas/Verdict' }

    Scenario:
      type: object
      required: [name, state, states, mocks]
      additionalProperties: false
      properties:
        name: { type: string }
        state: { type: string }
        states: { $ref: '#/components/schemas/Texts' }
        mocks: { $ref: '#/components/schemas/Texts' }
    ScenarioList:
      type: object
      required: [paused, scenarios]
      additionalProperties: false
      properties:
        paused: { type: boolean, description: "While paused, calls change no scenario's state." }
        scenarios: { type: array, items: { $ref: '#/components/schemas/Scenario' } }
    RecordingOptions:
      type: object
      additionalProperties: false
      required: [out]
      properties:
        hosts:
          type: array
          items: { type: string }
          description: In place of target, the hosts to record through the forward proxy.
        target: { type: string, description: The URL of the real service. }
        out: { type: string, description: 'A .yaml, .yml or .json file in the root folder.' }
        port: { type: integer, description: The default is a free port. }
        format: { enum: [native, contracts], default: native }
        compare: { enum: [values, exact, shape, none], default: shape, description: For contracts. }
        overwrite: { type: boolean, description: Moves a file that is in the way to FILE.1.bak. }
        mask: { type: array, items: { type: string }, description: More names to mask. }
        keep: { type: array, items: { type: string }, description: Names not to mask. }
        unmasked: { type: boolean }
        timeout: { type: [number, string], description: The longest silence of the target. }
        insecure: { type: boolean }
        ca: { type: string, description: A PEM file in the root folder. }
        cert: { type: string, description: 'A client certificate chain, as a PEM file in the root folder.' }
        key: { type: string, description: 'Its private key, as a PEM file in the root folder.' }
        keystorePath: { type: string, description: 'A PKCS#12 or JKS file, in place of cert and key.' }
        keystorePassword: { type: string }
        keyPassword: { type: string, description: Where the key has a password of its own. }
        rewriteLocation:
          { type: boolean, description: Points the target's redirects and links at the recording. }
        rewriteCookies: { type: boolean, description: Makes the target's cookies belong to the recording. }

    Recording:
      type: object
      additionalProperties: false
      required: [url, port, target, out, format, calls, skipped, written, warnings]
      properties:
        url: { type: string, description: 'Where clients call, in place of the target.' }
        port: { type: integer }
        target: { type: string }
        out: { type: string }
        format: { enum: [native, contracts] }
        calls: { type: integer }
        skipped: { type: integer, description: Calls that could not be recorded. }
        written: { type: integer, description: Mocks or contracts in the file. }
        warnings: { type: array, items: { type: string } }

    Clock:
      type: object
      required: [now, frozen]
      additionalProperties: false
      properties:
        now: { type: string, format: date-time }
        frozen: { type: boolean }
    Space:
      type: object
      required: [id, url, controlUrl, createdAt, idleTimeout]
      additionalProperties: false
      properties:
        id: { type: string }
        name: { type: string }
        url: { type: string, description: 'Reaches the mocks of the default port, inside the space.' }
        controlUrl: { type: string, description: 'Every route works under it, for this space alone.' }
        createdAt: { type: string, format: date-time }
        idleTimeout: { type: number, description: In milliseconds. }
    Reset:
      description: With no part named, everything is reset. With a part set to true, only such parts are.
      type: object
      additionalProperties: false
      properties:
        to: { enum: [files], description: Brings back the mocks that the server started with. }
        mocks: { type: boolean }
        calls: { type: boolean }
        scenarios: { type: boolean }
        state: { type: boolean }
        uses: { type: boolean }
        clock: { type: boolean }
        port: { $ref: '#/components/schemas/Port' }

    ServerEvent:
      type: object
      required: [event, data]
      oneOf:
        - description: New calls. An id that was sent before has new notes.
          properties:
            event: { const: calls }
            data: { type: array, items: { $ref: '#/components/schemas/CallSummary' } }
        - description: These parts were changed by something other than a call.
          properties:
            event: { const: changed }
            data: { type: array, items: { enum: [mocks, calls, scenarios, state, spaces] } }
        - description: The first event, and sent again whenever events were left out. Fetch everything afresh.
          properties:
            event: { const: reload }
            data: { type: object, required: [reason], properties: { reason: { enum: [connected, dropped] } } }
