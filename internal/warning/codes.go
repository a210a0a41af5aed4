package warning

// The warnings of reading tracks.
var (
	AlreadyCalibrated   = inResults("already_calibrated")
	BlocksJoined        = inResults("blocks_joined")
	BodyPartChosen      = inResults("body_part_chosen")
	ColumnsGuessed      = inResults("columns_guessed")
	CommentedRows       = inResults("commented_rows")
	ConflictingRows     = inResults("conflicting_rows")
	ConstantAxis        = inResults("constant_axis")
	DateOrder           = inResults("date_order")
	DaylightSaving      = inResults("daylight_saving")
	DecimalAssumed      = inResults("decimal_assumed")
	DegreesUnused       = inResults("degrees_unused")
	DoubtfulTime        = inResults("doubtful_time")
	EmptyFile           = inResults("empty_file")
	EncodingAssumed     = inResults("encoding_assumed")
	EpochTime           = inResults("epoch_time")
	FlaggedRows         = inResults("flagged_rows")
	HeightIgnored       = inResults("height_ignored")
	HemisphereIgnored   = inResults("hemisphere_ignored")
	IdenticalFiles      = inResults("identical_files")
	IDsFilled           = inResults("ids_filled")
	IrregularSampling   = inResults("irregular_sampling")
	Jumps               = inResults("jumps")
	ManyJumps           = inResults("many_jumps")
	ManySplits          = inResults("many_splits")
	MaybeBox            = inResults("maybe_box")
	MaybeDegrees        = inResults("maybe_degrees")
	MaybeParts          = inResults("maybe_parts")
	MixedFrameIntervals = inResults("mixed_frame_intervals")
	NoCRS               = inResults("no_crs")
	NoIndividual        = inResults("no_individual")
	NoParentColumns     = inResults("no_parent_columns")
	NoTimeColumn        = inResults("no_time_column")
	NoTrackColumn       = inResults("no_track_column")
	NoYColumn           = inResults("no_y_column")
	PackedClock         = inResults("packed_clock")
	PartsApart          = inResults("parts_apart")
	PastMidnight        = inResults("past_midnight")
	PlaceholderPosition = inResults("placeholder_position")
	RepeatedRows        = inResults("repeated_rows")
	RowNames            = inResults("row_names")
	RowsSkipped         = inResults("rows_skipped")
	SelectedTracks      = inResults("selected_tracks")
	SensorChosen        = inResults("sensor_chosen")
	ShortClock          = inResults("short_clock")
	StackIndex          = inResults("stack_index")
	StillTracks         = inResults("still_tracks")
	SummaryRows         = inResults("summary_rows")
	TimeIsFrame         = inResults("time_is_frame")
	TimeRescaled        = inResults("time_rescaled")
	TitleRows           = inResults("title_rows")
	UnitAssumed         = inResults("unit_assumed")
	UnitIgnored         = inResults("unit_ignored")
	UnitOverridden      = inResults("unit_overridden")
	UnknownCRS          = inResults("unknown_crs")
	UntrackedID         = inResults("untracked_id")
	ZInSlices           = inResults("z_in_slices")
	ZeroPosition        = inResults("zero_position")
)

// The warnings of analysing them.
var (
	Anisotropy          = inResults("anisotropy")
	AsymptoticUndefined = inResults("asymptotic_undefined")
	Circling            = inResults("circling")
	Confinement         = inResults("confinement")
	CorrelatedRuns      = inResults("correlated_runs")
	CurvedRuns          = inResults("curved_runs")
	D2TakenAsZero       = inResults("d2_taken_as_zero")
	Drift               = inResults("drift")
	DriftUncertain      = inResults("drift_uncertain")
	FewRuns             = inResults("few_runs")
	FewTracks           = inResults("few_tracks")
	FieldOfView         = inResults("field_of_view")
	Heterogeneity       = inResults("heterogeneity")
	NoRuns              = inResults("no_runs")
	NotAsymptotic       = inResults("not_asymptotic")
	NotCalibrated       = inResults("not_calibrated")
	NotConverged        = inResults("not_converged")
	NotIdentified       = inResults("not_identified")
	PoorFit             = inResults("poor_fit")
	Rests               = inResults("rests")
	SensitiveToSampling = inResults("sensitive_to_sampling")
	SpeedCoupling       = inResults("speed_coupling")
	Undersampled        = inResults("undersampled")
	Unsteady            = inResults("unsteady")
	VaryingSpeed        = inResults("varying_speed")
)

// The warnings of the commands that write no results.json.
const (
	BeyondTheTracks    Code = "beyond_the_tracks"
	CensoringUnused    Code = "censoring_unused"
	DifferentCameras   Code = "different_cameras"
	DifferentDurations Code = "different_durations"
	DifferentScales    Code = "different_scales"
	DifferentSettings  Code = "different_settings"
	DifferentVersions  Code = "different_versions"
	DifferentWindows   Code = "different_windows"
	ExactUndefined     Code = "exact_undefined"
	ExponentAtLimit    Code = "exponent_at_limit"
	Failed             Code = "failed"
	FewValues          Code = "few_values"
	FilesSkipped       Code = "files_skipped"
	LeftOut            Code = "left_out"
	LeftoverResults    Code = "leftover_results"
	LimitRounded       Code = "limit_rounded"
	NoReplicates       Code = "no_replicates"
	NotInSheet         Code = "not_in_sheet"
	NotValidated       Code = "not_validated"
	OneReplicate       Code = "one_replicate"
	Open               Code = "open"
	PairedInOrder      Code = "paired_in_order"
	PastCrossover      Code = "past_crossover"
	Repeated           Code = "repeated"
	ReplicatesAssumed  Code = "replicates_assumed"
	RestsLeftOut       Code = "rests_left_out"
	ResultsSkipped     Code = "results_skipped"
	SimilarConditions  Code = "similar_conditions"
	Simulated          Code = "simulated"
	Ties               Code = "ties"
	Unbounded          Code = "unbounded"
	UnknownVariable    Code = "unknown_variable"
	Unpaired           Code = "unpaired"
	Unsettled          Code = "unsettled"
	UnusedColumns      Code = "unused_columns"
	ValuesLeftOut      Code = "values_left_out"
)
