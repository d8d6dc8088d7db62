# Two departments share an operating theatre. The heart operation may start up to two hours late,
# and the plan must hold however late it is.
name: theatre
domains:
  hour:  {values: [8 .. 17]}
  delay: {values: [0, 1, 2]}
variables:
  hip:   {domain: hour, agent: orthopaedics}
  knee:  {domain: hour, agent: orthopaedics}
  heart: {domain: hour, agent: cardiology}
constraints:
  one_surgeon: {require: "abs(hip - knee) >= 2", agent: orthopaedics}
  one_theatre:
    require: "abs(heart + late - hip) >= 2 and abs(heart + late - knee) >= 2"
    forall: {late: delay}
    importance: 2
  day_shift: {require: "heart + late <= 14", forall: {late: delay}, agent: cardiology}
