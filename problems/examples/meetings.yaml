# Three teams book a day's meetings. Each keeps its own diary to itself.
name: meetings
domains:
  hour: {values: [9 .. 16]}
variables:
  design_review: {domain: hour, agent: design}
  user_study:    {domain: hour, agent: design}
  planning:      {domain: hour, agent: engineering}
  demo:          {domain: hour, agent: engineering}
  customer_call: {domain: hour, agent: sales}
constraints:
  # Known to every team that owns one of the meetings in them.
  one_big_room: {require: "all_different(design_review, planning, demo, customer_call)"}
  in_order:     {require: "design_review < planning < demo"}

  # Known to one team alone.
  study_first:   {require: "user_study + 2 <= design_review", agent: design}
  team_lunch:    {require: "planning not in [12, 13]", agent: engineering}
  leaving_early: {require: "demo <= 15", agent: engineering}
  see_the_demo:  {require: "customer_call == demo + 1", agent: sales}
