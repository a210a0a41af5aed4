package numeric

// Z95 is the normal deviate of a two-sided 95% interval.
const Z95 = 1.959964
