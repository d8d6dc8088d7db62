# Four pigeons do not fit three holes, and the agents prove it.
name: pigeons
domains:
  hole: {values: [1 .. 3]}
variables:
  a: {domain: hole}
  b: {domain: hole}
  c: {domain: hole}
  d: {domain: hole}
constraints:
  one_each: {require: "all_different(a, b, c, d)"}
