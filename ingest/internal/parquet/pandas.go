package parquet

import "encoding/json"

// A rangeIndex is an evenly spaced index, which pandas stores in the metadata instead of a column.
type rangeIndex struct {
	Kind  string `json:"kind"`
	Name  string `json:"name"`
	Start int64  `json:"start"`
	Step  int64  `json:"step"`
}

// rangeIndices returns those that have a name. One without only numbers the rows.
func rangeIndices(metadata string) (fields []field) {
	var meta struct {
		Indices []json.RawMessage `json:"index_columns"`
	}
	_ = json.Unmarshal([]byte(metadata), &meta) // most files have none
	for _, text := range meta.Indices {
		if index := new(rangeIndex); json.Unmarshal(text, index) == nil && index.Kind == "range" && index.Name != "" {
			fields = append(fields, field{name: index.Name, counter: index})
		}
	}
	return fields
}

func (r *rangeIndex) decoder(to sink) decoder {
	return func(rows []int) (err error) {
		for i := 0; i < len(rows) && err == nil; i++ {
			err = to.integer(rows[i], r.Start+int64(rows[i]-1)*r.Step)
		}
		return err
	}
}
