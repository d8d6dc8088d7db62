name: clinic
party: clinic
objective: min
upper_bound: 50
domains:
  day: {values: [mon, tue, wed]}
  hour: {values: [8 .. 12]}
  delay: {values: [0, 1]}
variables:
  visit: {domain: day, agent: clinic}
  start: {domain: hour, agent: clinic, initial_value: 9}
  lift: {domain: hour, agent: driver}
constraints:
  in_time: {require: "lift + jam < start", forall: {jam: delay}, agent: clinic}
  half_day: {type: extensional, variables: [visit, start], default: 1, values: {.inf: "wed 11 | wed 12", 0: "wed 8", 0.75: "tue 11"}, agent: clinic}
  waiting: {type: intention, function: "t0 = start - 9\nif visit == 'mon':\n    t0 = t0 * 2\nreturn max(t0, 0)\n", agent: clinic}
