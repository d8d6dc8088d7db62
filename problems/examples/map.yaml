# Colour a map so that neighbours differ. Luxembourg and its three neighbours need all four colours.
name: map
domains:
  colour: {values: [red, green, blue, yellow]}
variables:
  Belgium:     {domain: colour}
  France:      {domain: colour}
  Germany:     {domain: colour}
  Luxembourg:  {domain: colour}
  Netherlands: {domain: colour}
  Switzerland: {domain: colour}
constraints:
  around_luxembourg: {require: "all_different(Luxembourg, Belgium, France, Germany)"}
  dutch_borders:     {require: "Netherlands != Belgium and Netherlands != Germany"}
  swiss_borders:     {require: "Switzerland != France and Switzerland != Germany"}
  flag:              {require: "Switzerland == 'red'"}
