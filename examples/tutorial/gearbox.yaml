# The half of a gearbox shaft: x is the radius, and y runs along the axis from the free end to the coupling.
boundary:
  name: shaft
  start: [0, 0]
  path:
    - {name: bottom, line_to: [14 mm, 0]}
    - {line_to: [15 mm, 1 mm]}
    - {name: bearing_a, line_to: [15 mm, 17 mm]}
    - {line_to: [15 mm, 22 mm], round: {radius: 1 mm, name: fillet_a}}
    - {line_to: [20 mm, 22 mm]}
    - {line_to: [20 mm, 55 mm]}
    - {name: gear, line_to: [20 mm, 85 mm]}
    - {line_to: [20 mm, 93 mm]}
    - {name: groove, arc_to: [20 mm, 97 mm], through: [18.5 mm, 95 mm]}
    - {line_to: [20 mm, 130 mm]}
    - {line_to: [15 mm, 130 mm], round: {radius: 1.5 mm, name: fillet_b}}
    - {line_to: [15 mm, 136 mm]}
    - {name: bearing_b, line_to: [15 mm, 152 mm]}
    - {line_to: [15 mm, 200 mm]}
    - {name: top, line_to: [0, 200 mm]}
    - {name: axis, line_to: [0, 0]}
