# yaml-language-server: $schema=../schemas/mock-file.schema.json
# A REST resource that remembers: the mocks of one port share `state`.
#   curl -H 'content-type: application/json' -d '{"title":"Buy tea"}' localhost:8080/todos
#   curl localhost:8080/todos/1
version: 1
mocks:
  - name: add-todo
    method: POST
    path: /todos
    schema: ../schemas/todo.schema.json
    response: |
      (req, { state }) => {
        state.todos ??= [];
        const todo = { id: state.todos.length + 1, ...req.json };
        state.todos.push(todo);
        return reply({ status: 201, headers: { location: `/todos/${todo.id}` }, body: todo });
      }

  - name: list-todos
    method: GET
    path: /todos
    response: (req, { state }) => state.todos ?? []

  - name: get-todo
    method: GET
    path: /todos/:id
    response: |
      (req, { state }) =>
        state.todos?.find((todo) => String(todo.id) === req.params.id) ??
        reply({ status: 404, body: { error: `no todo ${req.params.id}` } })
