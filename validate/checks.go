package validate

import "github.com/levyfit/levyfit/internal/warning"

// checks lists the assumptions, with the words that go with each.
var checks = []struct {
	Assumption
	find func(*evidence) finding
}{
	{Assumption{
		Code: string(warning.Rests), Assumption: "walkers never stop", Measure: "the share of time at rest",
		Consequence: "Rests are in the fitted walk, and every coefficient is lowered by this share.",
		Remedy:      "Quote μ as the time spent running, with the mean rest beside it.",
	}, (*evidence).rests},
	{Assumption{
		Code: string(warning.CurvedRuns), Assumption: "runs are straight", Measure: "the angle in radians through which a typical run bends",
		Consequence: "Curving is in the fitted walk. It ends any Lévy regime once a run has lost its direction, and D_eff holds beyond that.",
		Remedy:      "Use D₂ and D₁₊α only for earlier times.",
	}, (*evidence).curvedRuns},
	{Assumption{
		Code: string(warning.VaryingSpeed), Assumption: "speed is constant", Measure: "the speed's coefficient of variation within an individual",
		Consequence: "This is in the fitted walk, and makes the paper's D₂ too large.",
		Remedy:      "Use d2_speed_corrected.",
	}, (*evidence).varyingSpeed},
	{Assumption{
		Code: string(warning.Heterogeneity), Assumption: "individuals are alike", Measure: "the larger relative spread of speed or run time between tracks",
		Consequence: "Differences can mimic a heavy tail. They are in the fitted walk, and coefficients are population means.",
		Remedy:      "Look for subgroups in per_track.csv, and analyse them apart.",
	}, (*evidence).heterogeneity},
	{Assumption{
		Code: string(warning.Drift), Assumption: "there is no flow or taxis", Measure: "the mean velocity over the mean speed",
		Consequence: "Drift makes runs look long and turns gentle. It is taken as a uniform flow, and the coefficients describe spreading about the moving centre.",
		Remedy:      "If the stage or the fluid moved, use --set drift.subtract=true; if it is taxis, the theory does not cover it.",
	}, (*evidence).drift},
	{Assumption{
		Code: string(warning.Anisotropy), Assumption: "all directions are alike", Measure: "the ratio of the largest to the smallest variance of displacement",
		Consequence: "The coefficients are means over directions. In a thin 3D sample, meetings with its faces count as turns and hide long runs.",
		Remedy:      "Check the scale of each axis; for a thin sample, analyse x and y alone with --columns z=none.",
	}, (*evidence).anisotropy},
	{Assumption{
		Code: string(warning.Circling), Assumption: "left and right turns are equally likely", Measure: "the correlation of the turning sense between successive stretches",
		Consequence: "The fitted walk takes steady bending for random turns or wobble, so D₂ and D_eff are unreliable beyond one circle.",
		Remedy:      "Swimmers circle near surfaces: film further from them, or rely on short lags.",
	}, (*evidence).circling},
	{Assumption{
		Code: string(warning.CorrelatedRuns), Assumption: "successive run times are independent", Measure: "the correlation of their logarithms beyond the fitted walk's",
		Consequence: "Bouts of long runs add to spreading in a way that the coefficients leave out, and can mimic a heavy tail.",
		Remedy:      "If the animals switch between states, analyse each state apart.",
	}, (*evidence).correlatedRuns},
	{Assumption{
		Code: string(warning.SpeedCoupling), Assumption: "speed is independent of run time", Measure: "the correlation of speed and log run time beyond the fitted walk's",
		Consequence: "Run lengths then have another tail than run times. If long runs are faster the coefficients are too low, and if slower, too high.",
		Remedy:      "Compare `levyfit tail` on the columns duration and length of runs.csv.",
	}, (*evidence).speedCoupling},
	{Assumption{
		Code: string(warning.Unsteady), Assumption: "behaviour is steady", Measure: "the larger relative change in speed or in turning from the first half of the tracks to the second",
		Consequence: "The estimates average over the change, and a mixture of behaviours can mimic a heavy tail.",
		Remedy:      "Leave out the settling period, or analyse early and late frames apart.",
	}, (*evidence).unsteady},
	{Assumption{
		Code: string(warning.Confinement), Assumption: "space is unbounded", Measure: "the mean cosine between successive long displacements, less the fitted walk's,",
		Consequence: "Walls, a home range or circling cut long runs short: a true tail is hidden, and D_eff is too high for long times.",
		Remedy:      "Use a larger arena, or rely on lags shorter than the time to cross it.",
	}, (*evidence).confinement},
	{Assumption{
		Code: string(warning.FieldOfView), Assumption: "straight runners stay in view", Measure: "the share of tracks that end at the edge of the view, or else the correlation of progress with a short track,",
		Consequence: "Long runs leave the view first, so α may be too high, and a Lévy walk may look diffusive.",
		Remedy:      "Use a wider field of view, or follow individuals with the stage.",
	}, (*evidence).fieldOfView},
	{Assumption{
		Code: string(warning.Undersampled), Assumption: "frames are fast enough to see runs", Measure: "the number of frames in a typical run",
		Consequence: "Most turns fall between frames, so μ, ψ and the speed rest on the shape of the fitted law. α and the long-time coefficients suffer less.",
		Remedy:      "Film at five frames a run or more.",
	}, (*evidence).undersampled},
}
