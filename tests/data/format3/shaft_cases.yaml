analysis: shaft
torque: 100 N m
cases:
  up:      {moment: 300 N m, boundaries: {bore: {pressure: 200 bar}}}
  down:    {moment: -300 N m}
  service: {between: [up, down]}
  hot:     {spin: 3000 rpm, temperature: "80 * x / (20 mm)"}
