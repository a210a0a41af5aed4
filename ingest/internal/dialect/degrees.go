package dialect

// Degrees is the unit of x and y when they are longitude and latitude. Tracks
// in this unit are projected to metres once they are read. A dialect need not
// set it: columns with the usual names, Movebank's too, are known as such.
const Degrees = "°"
