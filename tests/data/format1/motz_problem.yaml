boundaries:
  held: {displacement: 0}
  pulled: {displacement: 500}
