title: Two searches on a small problem
problems:
  - problem.yaml
  - {generate: random, variables: 5, values: 3, penalty: 4}
algorithms:
  - syncbb
  - {algorithm: dpop, set: {order: [min-fill, file]}}
delays: [cycle]
seeds: 2
max-cycles: 10000
plots:
  - {x: algorithm, y: [messages, cost]}
claims:
  - {says: Every run is answered., measure: answered, of: {algorithm: syncbb}, at-least: 100}
