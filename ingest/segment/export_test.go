package segment

// MeasurePrecision lets tests measure the noise without cutting runs.
var MeasurePrecision = measurePrecision
