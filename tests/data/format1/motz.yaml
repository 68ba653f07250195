boundary:
  start: [-1, 0]
  path:
    - {name: held, line_to: [0, 0]}
    - {name: free, line_to: [1, 0]}
    - {name: pulled, line_to: [1, 1]}
    - {name: free, line_to: [-1, 1]}
    - {name: free, line_to: [-1, 0]}
tip: [0, 0]
size: 0.5
