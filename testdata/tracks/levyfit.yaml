# The settings under which the reference tracks are checked.
sensitivity: {enabled: false}
report: {enabled: false}
