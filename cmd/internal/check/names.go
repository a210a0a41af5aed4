package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// choices lists the values of the keys that take one.
var choices = map[string][]string{
	"regime":  {"levy", "diffusive", "ballistic", "undetermined"},
	kindKey:   {"diffusive", "superdiffusive", "subdiffusive", "confined", "persistent", "unclear"},
	levyKey:   {"supported", "rejected", "open"},
	"verdict": {"pass", "fail", "inconclusive"},
	"law":     {"power", "power-cutoff", "exponential", "two-exponential", "three-exponential", "gamma", "lognormal"},
}

// warningCodes lists what an analysis can warn of. Without it, a misspelt code
// would be absent from every result, and pass.
var warningCodes = strings.Fields(`
	already_calibrated anisotropy asymptotic_undefined blocks_joined body_part_chosen circling columns_guessed
	commented_rows confinement conflicting_rows constant_axis correlated_runs curved_runs d2_taken_as_zero date_order
	daylight_saving decimal_assumed degrees_unused doubtful_time drift drift_uncertain encoding_assumed epoch_time few_runs
	few_tracks field_of_view height_ignored hemisphere_ignored heterogeneity identical_files ids_filled irregular_sampling jumps
	many_jumps many_splits maybe_box maybe_degrees mixed_frame_intervals no_crs no_individual no_parent_columns
	no_runs no_time_column no_track_column no_y_column not_asymptotic not_calibrated not_converged not_identified packed_clock
	past_midnight placeholder_position poor_fit repeated_rows rests row_names rows_skipped selected_tracks
	sensitive_to_sampling short_clock speed_coupling still_tracks summary_rows time_is_frame time_rescaled title_rows
	undersampled unit_assumed unit_ignored unit_overridden unsteady untracked_id varying_speed z_in_slices zero_position
	empty_file flagged_rows maybe_parts parts_apart sensor_chosen stack_index unknown_crs
`)

// known returns an error with a suggestion, unless name is one of the choices.
func known(kind, name string, choices []string) error {
	if slices.Contains(choices, name) {
		return nil
	}
	distance := func(choice string) int {
		if strings.HasPrefix(choice, strings.ToLower(name)) {
			return 1
		}
		return levenshtein.ComputeDistance(strings.ToLower(name), choice)
	}
	nearest := slices.MinFunc(choices, func(a, b string) int { return distance(a) - distance(b) })
	if distance(nearest) > 1+len(name)/3 && len(choices) < 30 {
		return fmt.Errorf("unknown %s %q; it must be one of %s", kind, name, strings.Join(choices, ", "))
	}
	return fmt.Errorf("unknown %s %q; did you mean %q?", kind, name, nearest)
}
