# A mill, a haulier and a bakery plan one delivery of flour. docs/getting-started.md
# works through this problem. Each variable is the hour at which something starts.
name: delivery
domains:
  hour: {values: [6 .. 18]}
variables:
  grind:  {domain: hour, agent: mill}
  load:   {domain: hour, agent: mill}
  depart: {domain: hour, agent: haulier}
  arrive: {domain: hour, agent: haulier}
  unload: {domain: hour, agent: bakery}
  bake:   {domain: hour, agent: bakery}
constraints:
  # Agreed between two firms, so both know them.
  pick_up:  {require: "depart == load + 1"}
  drop_off: {require: "unload == arrive"}

  # Known to one firm alone.
  grinding_time: {require: "load >= grind + 2", agent: mill}
  driving_time:  {require: "arrive >= depart + 2", agent: haulier}
  other_job:     {require: "depart not in [9, 10]", agent: haulier}
  lunch_rush:    {require: "unload not in [12, 13]", agent: bakery}
  flour_first:   {require: "bake >= unload + 1", agent: bakery}
