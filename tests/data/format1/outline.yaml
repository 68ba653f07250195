boundary:
  region: plate
  start: [0, 0]
  path:
    - {name: bottom, line_to: [1, 0]}
    - {name: right, arc_to: [1, 1], through: [1.1, 0.5]}
    - {name: top, line_to: [0, 1]}
    - {name: left, arc_to: [0, 0], radius: 2 m, clockwise: true}
holes:
  - {name: bore, ellipse: {centre: [0.35, 0.5], semi_axes: [0.12, 0.1], angle: 0°}}
inclusions:
  - {region: core, circle: {centre: [0.8, 0.3], radius: 120 mm}}
tip: [0.47, 0.5]
size: 1
