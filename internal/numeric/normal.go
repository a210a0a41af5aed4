package numeric

// Z95 is the normal deviate of a two-sided 95% interval.
const Z95 = 1.959964

// Z999 is the normal deviate that chance exceeds once in a thousand times, in a given direction.
const Z999 = 3.09
