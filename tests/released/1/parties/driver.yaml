name: clinic
party: driver
objective: min
upper_bound: 50
domains:
  hour: {values: [8 .. 12]}
  rate: {values: [0.5, 1.25]}
  delay: {values: [0, 1]}
variables:
  lift: {domain: hour, agent: driver}
  fare: {domain: rate, agent: driver}
  start: {domain: hour, agent: clinic}
constraints:
  in_time: {require: "lift + jam < start", forall: {jam: delay}, agent: driver, duplicate: true}
  school: {require: "lift != 8", agent: driver, importance: 3}
  price: {type: intention, function: "fare * lift", agent: driver}
